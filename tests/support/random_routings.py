"""Gives a shop of `mixed_shop` branches, transfer lots and batch machines at random."""

ROUTINGS = frozenset({"branches", "lots", "loads"})


def add_routings(document, rng, features):
    operations = [operation for order in document["jobs"] for operation in order["operations"]]
    if "branches" in features:
        for order in document["jobs"]:
            if rng.random() < 0.75:
                _branch(order["operations"], rng)
    if "loads" in features:
        _add_loads(document["machines"], operations, rng)
    for operation in operations:
        if "lots" in features and rng.random() < 0.55:
            operation["transfer_lots"] = rng.choice([1, 2, 2, 3, 4, 4, 7, 20, 1000])
        if features & {"lots", "loads"} and "people" not in features and rng.random() < 0.4:
            operation["setup"] = min(rng.choice([0.25, 0.5, 1, 2]), *(way["duration"] for way in _ways(operation)))


def _ways(operation):
    return operation.get("alternatives", [operation])


def _branch(operations, rng):
    """Links may point forward in the list, and there may be several first and last steps."""
    places = list(range(len(operations)))
    if rng.random() < 0.4:
        rng.shuffle(places)
    for turn, place in enumerate(places):
        before = rng.sample(places[:turn], min(turn, rng.choice([0, 1, 1, 1, 2, 2, 3])))
        if before != ([place - 1] if place else []) or rng.random() < 0.2:
            operations[place]["after"] = [str(other + 1) for other in before]


def _add_loads(machines, operations, rng):
    """Some operations are too large for one of their machines, but none for all."""
    for machine in rng.sample(machines, rng.choice([1, 1, 1, 2, 2, 3])):
        machine["batch_size"] = rng.choice([1, 2, 2, 3, 4, 4, 2.5, 10])
    usual_family, latest_on = rng.choice(["red", "green", None]), {}
    for operation in operations:
        names = {way["machine"] for way in _ways(operation)}
        rooms = [machine.get("batch_size") for machine in machines if names & {machine["id"], machine.get("group")}]
        if rng.random() < (0.6 if any(rooms) else 0.1):
            operation["size"] = min(rng.choice([0.1, 0.5, 1, 1.5, 2, 3]), max(room or 3 for room in rooms))
        if not any(rooms):
            continue
        _drop_own_needs(operation)
        if rng.random() < 0.7:
            operation.pop("family", None)
            operation |= {"family": usual_family} if usual_family else {}
        if (name := operation.get("machine", "AB")) != "AB":
            if name in latest_on and "status" not in operation:
                _keep_company(operation, latest_on[name], rng)
            latest_on[name] = operation


def _drop_own_needs(operation):
    for owner in (operation, *_ways(operation)):
        owner.pop("needs", None)
    if "alternatives" in operation:
        operation["alternatives"] = list({way["machine"]: way for way in operation["alternatives"]}.values())


def _keep_company(operation, other, rng):
    """Pinned at the same moment, or running as well."""
    for field in ("pinned_start", "status"):
        if other.get(field, "done") != "done" and rng.random() < 0.4:
            operation[field] = other[field]
