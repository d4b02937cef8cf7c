"""Schedules and instances as the files that are handed out."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from pydantic_core import to_json

from ....solver.model.schedule import Schedule
from .gantt import ChartRows, gantt_svg
from .schedule_csv import schedule_csv
from .schedule_xlsx import schedule_xlsx

ScheduleFormat = Literal["json", "csv", "xlsx", "svg"]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Writer(NamedTuple):
    media_type: str
    write: Callable[[Schedule], bytes]


SCHEDULE_WRITERS: dict[str, Writer] = {
    "json": Writer("application/json", lambda schedule: to_json(schedule) + b"\n"),
    "csv": Writer("text/csv", schedule_csv),
    "xlsx": Writer(XLSX, schedule_xlsx),
    "svg": Writer("image/svg+xml", gantt_svg),
}


def schedule_file(schedule: Schedule, file_format: str, rows: ChartRows) -> bytes:
    """Only the chart has `rows`."""
    return gantt_svg(schedule, rows) if file_format == "svg" else SCHEDULE_WRITERS[file_format].write(schedule)
