"""Sam sets up A and then changes over and sets up B. Ben runs both at once, and order b is late for the wait."""

from tests.support.shops import job

_NEEDS = [{"resource": "setter", "during": "setup"}, {"resource": "<b>Ben", "during": "run", "share": 0.5}]
_CHANGEOVER = {"initial_family": "x", "changeovers": [{"from": "*", "to": "*", "duration": 10}]}
TENDED_SHOP = {
    "machines": [{"id": "A", "needs": _NEEDS}, {"id": "B", "needs": _NEEDS, **_CHANGEOVER}],
    "resources": [{"id": "=Sam", "skills": ["setter"]}, {"id": "<b>Ben"}],
    "jobs": [
        job("a", ("A", 120, {"setup": 20}), due=120, weight=5),
        job("b", ("B", 120, {"setup": 20, "family": "y"}), due=130),
    ],
}
