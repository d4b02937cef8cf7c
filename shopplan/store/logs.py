"""Logs as one JSON object a line, or as text. A record's `extra` fields, such as `run_id`, become keys."""

import json
import logging
from datetime import UTC, datetime

from .settings import Settings

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}


class _Formatter(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC)
        fields = {name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS}
        trace = self.formatException(record.exc_info) if record.exc_info else None
        if self._as_json:
            entry = {"time": time.isoformat(timespec="milliseconds"), "level": record.levelname.lower()}
            entry |= {"logger": record.name, "message": record.getMessage(), **fields}
            return json.dumps(entry | {"exception": trace} if trace else entry, default=str)
        pairs = "".join(f" {name}={value!r}" for name, value in fields.items() if value is not None)
        line = f"{time.astimezone():%H:%M:%S} {record.levelname.lower():7} {record.getMessage()}{pairs}"
        return f"{line}\n{trace}" if trace else line


def configure_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(settings.log_format == "json"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("shopplan").setLevel(settings.log_level.upper())
