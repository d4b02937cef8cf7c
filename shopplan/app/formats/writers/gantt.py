"""The schedule as an SVG Gantt chart, one row a machine."""

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from html import escape

from ....solver.model.instance import UNIT_SECONDS
from ....solver.model.schedule import OperationRow, Schedule, Segment
from ....solver.model.zones import time_zone
from .words import by_machine, number

_PLOT_WIDTH, _ROW, _TOP, _MARGIN, _CHARACTER = 1400, 28, 92, 20, 6.6
_LONGEST_LABEL, _MOST_TICKS = 28, 16
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_STEP_MINUTES = (1, 5, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 10_080, 20_160, 40_320, 131_040, 524_160)
_LEGEND = (
    ('fill="hsl(210,60%,76%)"', "Work, coloured by order"),
    ('fill="white" stroke="#b42318" stroke-width="1.6"', "Late order"),
    ('fill="url(#hatch)"', "Changeover"),
    ('fill="#e4e7ec"', "Closed"),
)


def _text(value: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", value))


def gantt_svg(schedule: Schedule) -> bytes:
    return "\n".join(_Chart(schedule).elements()).encode()


class _Chart:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        longest = min(_LONGEST_LABEL, max(len(machine["id"]) for machine in schedule["machines"]))
        self.left = 2 * _MARGIN + longest * 8
        self.bottom = _TOP + _ROW * len(schedule["machines"])
        self.span = schedule["makespan"] or 1
        self.hue = {job["id"]: round(210 + number * 137.5) % 360 for number, job in enumerate(schedule["jobs"])}
        self.late = {job["id"] for job in schedule["jobs"] if job["tardiness"]}

    def elements(self) -> Iterator[str]:
        schedule = self.schedule
        width, height = self.left + _PLOT_WIDTH + 3 * _MARGIN, self.bottom + _MARGIN
        finish = (
            f"Finish {schedule['end_at'][:16].replace('T', ' ')} {schedule['timezone']} · "
            if "end_at" in schedule
            else ""
        )
        length = f"Makespan {number(schedule['makespan'])} {schedule['time_unit']}s"
        orders = sum("status" not in job for job in schedule["jobs"])
        title = _text(f"{finish}{length} · {len(self.late)} of {orders} orders late")
        yield (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
            f'font-family="system-ui, sans-serif" font-size="11" fill="#101828" role="img"><title>{title}</title>'
            '<pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">'
            '<rect width="2" height="4" fill="#475467"/></pattern><rect width="100%" height="100%" fill="white"/>'
            f'<text x="{_MARGIN}" y="28" font-size="16" font-weight="600">{title}</text>'
        )
        x = float(_MARGIN)
        for paint, words in _LEGEND:
            yield f'<rect x="{x}" y="41" width="18" height="12" {paint}/><text x="{x + 24}" y="51">{words}</text>'
            x += 44 + len(words) * _CHARACTER
        for row, machine in enumerate(schedule["machines"]):
            top, name = _TOP + row * _ROW, machine["id"]
            name = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
            yield f'<text x="{_MARGIN}" y="{top + 18}" font-size="12">{_text(name)}</text>'
            yield from (self._box(low, high, top, _ROW, 'fill="#e4e7ec"') for low, high in machine["closed"])
            yield f'<path d="M{_MARGIN} {top + _ROW}H{self.left + _PLOT_WIDTH}" stroke="#d0d5dd"/>'
        for time, label in self._ticks():
            yield f'<path d="M{self._x(time):.1f} {_TOP - 6}V{self.bottom}" stroke="#98a2b3" stroke-width=".5"/>'
            yield f'<text x="{self._x(time):.1f}" y="{_TOP - 10}" text-anchor="middle" fill="#475467">{label}</text>'
        for row, queue in enumerate(by_machine(schedule).values()):
            yield from (self._operation(operation, _TOP + row * _ROW + 4) for operation in queue)
        yield "</svg>"

    def _x(self, time: float) -> float:
        return self.left + time / self.span * _PLOT_WIDTH

    def _box(self, start: float, end: float, top: float, height: float, paint: str) -> str:
        width = max(0.6, self._x(end) - self._x(start))
        return f'<rect x="{self._x(start):.1f}" y="{top}" width="{width:.1f}" height="{height}" {paint}/>'

    def _operation(self, row: OperationRow, top: int) -> str:
        outline = (
            'stroke="#b42318" stroke-width="1.6"' if row["job"] in self.late else 'stroke="#344054" stroke-width=".4"'
        )
        paint, height = f'fill="hsl({self.hue[row["job"]]},60%,76%)" {outline}', _ROW - 8
        when = f"{row.get('start_at', row['start'])} to {row.get('end_at', row['end'])}"
        if "status" in row:
            when += ", running"
        elif "latest_start" in row:
            when += f", latest start {row.get('latest_start_at', row['latest_start'])}"
        tip = _text(f"{row['job']} / {row['operation']} {row.get('name', '')} on {row['machine']}, {when}")
        shapes = [
            self._box(s["start"], s["end"], top + 3, height - 6, 'fill="url(#hatch)"')
            for s in row.get("changeover_segments", ())
        ]
        if len(row["segments"]) > 1:
            shapes.append(self._box(row["start"], row["end"], top + height / 2 - 0.5, 1, 'fill="#344054"'))
        shapes += [self._box(segment["start"], segment["end"], top, height, paint) for segment in row["segments"]]
        widest: Segment = max(row["segments"], key=lambda segment: segment["end"] - segment["start"])
        if self._x(widest["end"]) - self._x(widest["start"]) > len(row["job"]) * _CHARACTER + 6:
            shapes.append(f'<text x="{self._x(widest["start"]) + 3:.1f}" y="{top + 14}">{_text(row["job"])}</text>')
        return f"<g><title>{tip}</title>{''.join(shapes)}</g>"

    def _ticks(self) -> Iterator[tuple[float, str]]:
        schedule = self.schedule
        if "start_at" not in schedule:
            magnitude = 10 ** math.floor(math.log10(self.span / _MOST_TICKS))
            step = next(
                magnitude * factor for factor in (1, 2, 5, 10) if self.span / (magnitude * factor) <= _MOST_TICKS
            )
            yield from ((n * step, f"{n * step:,.10g}") for n in range(int(self.span / step) + 1))
            return
        unit = UNIT_SECONDS[schedule["time_unit"]]
        least = self.span * unit / 60 / _MOST_TICKS
        minutes = next((step for step in _STEP_MINUTES if step >= least), math.ceil(least / 1440) * 1440)
        start = datetime.fromisoformat(schedule["start_at"]).astimezone(time_zone(schedule["timezone"]))
        style = "%a %d %H:%M" if minutes < 1440 else "%a %d %b" if minutes < 40_000 else "%d %b %Y"
        midnight, skipped = start.replace(hour=0, minute=0, second=0), (start.hour * 60 + start.minute) // minutes
        for count in range(skipped, skipped + _MOST_TICKS + 2):
            if count * minutes * 60 > self.span * unit + 2 * 86_400:
                return
            moment = midnight + timedelta(minutes=count * minutes)
            if 0 <= (time := (moment.timestamp() - start.timestamp()) / unit) <= self.span:
                yield time, moment.strftime(style)
