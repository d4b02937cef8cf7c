"""A shop with a parallel step, transfer lots and an oven that runs two loads."""

from tests.support.shops import job

# The pin holds the load for both orders, so that every method gives this plan.
OVEN_SHOP = {
    "resources": [{"id": "Ana"}],
    "machines": [
        {"id": "OVEN", "batch_size": 10, "needs": [{"resource": "Ana", "during": "setup"}]},
        *({"id": name} for name in ("SAW", "LATHE", "DRILL")),
    ],
    "jobs": [
        job(
            "=a",
            ("SAW", 40, {"id": "10", "transfer_lots": 4}),
            ("LATHE", 60, {"id": "20"}),
            ("DRILL", 30, {"id": "30", "after": []}),
            ("OVEN", 100, {"id": "40", "after": ["20", "30"], "size": 4.5, "setup": 10, "pinned_start": 70}),
            due=150,
        ),
        job("<b>; c", ("OVEN", 80, {"name": "Cure", "size": 3, "pinned_start": 70, "transfer_lots": 2})),
        job("d", ("OVEN", 30, {"size": 9}), release=200),
    ],
}
