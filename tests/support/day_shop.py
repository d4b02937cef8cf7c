"""A shop on one shift whose lathe is so full that order C ends a day late. It starts on Monday 15 March 2027."""

from tests.support.shops import day_calendar

SHOP = {
    "name": "Werk Süd",
    "timezone": "Europe/Berlin",
    "calendars": [day_calendar("07:00", "15:00")],
    "machines": [
        {"id": "SAW-1", "group": "SAW", "calendar": "day"},
        {"id": "SAW-2", "group": "SAW", "calendar": "day"},
        {"id": "LATHE", "calendar": "day", "needs": [{"resource": "turner"}]},
    ],
    "resources": [{"id": "Ana", "skills": ["turner"], "calendar": "day"}],
}


def _order(name, item, pieces, due, turning):
    steps = [
        {"id": "10", "name": "Saw", "machine": "SAW", "duration": 60},
        {"id": "20", "name": "Turn", "machine": "LATHE", "duration": turning, "setup": 20},
    ]
    return {"id": name, "name": item, "quantity": pieces, "due": due, "operations": steps}


ORDERS = [
    _order("A", "Shaft", 40, "2027-03-15", 420),
    _order("B", "Flange", 10, "2027-03-16", 240),
    _order("C", "=Bush", 100, "2027-03-16", 330),
]
DAY_SHOP = SHOP | {"start": "2027-03-15T07:00", "jobs": ORDERS}
