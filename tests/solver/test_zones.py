import os
import pickle
import subprocess
import sys
from datetime import date, timedelta
from importlib.resources import files

import pytest

from shopplan.solver.model.clock import Clock
from shopplan.solver.model.instance import Instance
from shopplan.solver.model.zones import time_zone
from tests.support.shops import ROOT


def test_the_systems_own_rules_do_not_override_the_packaged_ones(tmp_path):
    (tmp_path / "Europe").mkdir()
    (tmp_path / "Europe/Madrid").write_bytes(files("tzdata").joinpath("zoneinfo/Asia/Tokyo").read_bytes())
    code = """
from datetime import datetime
from zoneinfo import ZoneInfo
from tests.support.shops import day_calendar, job, solve
shop = {"start": "2027-03-26T08:00", "timezone": "Europe/Madrid", "calendars": [day_calendar()]}
schedule = solve(shop | {"machines": [{"id": "A", "calendar": "day"}], "jobs": [job("a", ("A", 500))]}, method="dispatch")
print(datetime(2027, 1, 1, tzinfo=ZoneInfo("Europe/Madrid")).utcoffset(), schedule["end_at"], schedule["makespan"])
"""
    env = os.environ | {"PYTHONTZPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.stdout.split() == ["9:00:00", "2027-03-29T08:20:00+02:00", str(71 * 60 + 20)], done.stderr


def test_a_zone_can_be_pickled():
    assert pickle.loads(pickle.dumps(time_zone("Europe/Madrid"))) is time_zone("Europe/Madrid")


@pytest.mark.parametrize(
    "zone", ["Europe/Madrid", "America/Santiago", "Australia/Lord_Howe", "America/Nuuk", "Asia/Beirut"]
)
def test_the_quick_way_to_a_days_shifts_agrees_with_the_clocks(zone):
    """Some of these change their clocks at midnight, or by half an hour."""
    clock = Clock(Instance(start="2027-01-01", timezone=zone, jobs=[]))
    spans = [(minute, minute + 20) for minute in range(0, 2 * 24 * 60 - 20, 25)]
    for day in (date(2027, 1, 1) + timedelta(days=number) for number in range(365)):
        assert clock.wall_times(day, spans) == [tuple(clock.wall_time(day, end) for end in span) for span in spans]
