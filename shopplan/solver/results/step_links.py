"""What a schedule says of the links between an order's steps, where some are done or left out."""

from ..model.floor import Key, status_of
from ..model.instance import Job
from ..model.routes import named_steps
from ..model.schedule import Schedule
from ..model.shop import Shop


def rows_followed(shop: Shop, number: int) -> list[str]:
    """Done steps have no rows, so what they follow stands in for them."""
    steps, found, waiting = shop.steps, dict[int, None](), [number]
    while waiting:
        step = waiting.pop()
        fresh = [step - back for back in steps[step].follows if step - back not in found]
        found |= dict.fromkeys(fresh)
        waiting += [other for other in fresh if steps[other].status == "done"]
    return [steps[step].id for step in found if steps[step].status != "done"]


def done_steps(shop: Shop, job: int) -> list[str]:
    """Those that an `after` names, so that the next replan can tell them from slips of the pen."""
    unfinished = {name for name, operation in shop.jobs[job].steps() if status_of(operation, shop.clock) != "done"}
    return [name for name in named_steps(shop.jobs[job]) if name not in unfinished]


def unknown_steps(shop: Shop, previous: Schedule) -> list[Key]:
    """Those that an `after` names, and that neither the instance nor the previous run has."""
    if not (gone := [(job.id, name) for job in shop.jobs if not job.is_chain for name in _left_out(job)]):
        return []
    known = {(job["id"], name) for job in previous["jobs"] for name in job.get("done_steps", ())}
    known |= {(row["job"], row["operation"]) for row in previous["operations"]}
    return [key for key in gone if key not in known]


def _left_out(job: Job) -> list[str]:
    listed = {name for name, _ in job.steps()}
    return [name for name in named_steps(job) if name not in listed]
