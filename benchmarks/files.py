"""How fast tables are read, and how long the whole of `shopplan convert` takes."""

import gc
import io
import random
import time
from tempfile import NamedTemporaryFile

import xlsxwriter

from shopplan.app.formats.options import ReadOptions
from shopplan.app.formats.reader import File, read_instance
from shopplan.solver.model.limits import Limits
from tests.support.processes import shopplan


def _synthetic_rows(count: int) -> list[list[object]]:
    rng = random.Random(1)
    rows: list[list[object]] = [
        ["Order", "Step", "Machine", "Setup (min)", "Time per piece (min)", "Quantity", "Due date"]
    ]
    for order in range(count // 5):
        quantity, due = rng.randint(1, 2000), f"{rng.randint(1, 28)}/{rng.randint(4, 12)}/2027"
        for step in range(1, 6):
            times = rng.randint(5, 60), round(rng.uniform(0.1, 20), 2)
            rows.append([f"WO-{order}", 10 * step, f"M{rng.randrange(100)}", *times, quantity, due])
    return rows


def _workbook(rows: list[list[object]]) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def _reading_seconds(data: bytes) -> float:
    """From bytes to a checked instance, with the collector off as in the API's reading process."""
    gc.disable()
    began = time.perf_counter()
    loaded = read_instance(File(data), ReadOptions(start="2027-03-15"), Limits())
    seconds = time.perf_counter() - began
    del loaded
    gc.enable()
    return seconds


def main() -> None:
    for count in (10_000, 30_000, 100_000):
        rows = _synthetic_rows(count)
        for kind, data in (
            ("CSV", "\n".join(";".join(map(str, row)) for row in rows).encode()),
            ("xlsx", _workbook(rows)),
        ):
            reading = _reading_seconds(data)
            with NamedTemporaryFile() as file:
                file.write(data)
                file.flush()
                began = time.perf_counter()
                done = shopplan("convert", file.name, "--start", "2027-03-15")
            seconds = time.perf_counter() - began
            print(
                f"{kind}: {done.stdout.count('duration'):,} rows read in {reading:.2f} s, converted in {seconds:.2f} s"
            )
