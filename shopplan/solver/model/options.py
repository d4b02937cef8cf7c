"""What a run may ask for, and which method can honour what."""

from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import chain
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, Field, StrictBool, StrictFloat, StrictInt, ValidationError

from .crews import NO_DEMAND
from .errors import Fault, quoted, refuse_any
from .fields import Amount, StrictModel
from .limits import Limits
from .shape import shape_faults
from .shop import Shop

Method = Literal["memetic", "ga-lp", "milp", "dispatch"]
Objective = Literal["makespan", "tardiness", "late_jobs", "flow_time", "promise"]
Timing = Literal["early", "late"]
Rule = Literal[
    "FIFO", "LIFO", "SOT", "LOT", "SROT", "LRPT", "LRO", "MRO",
    "WINQ", "DD", "SS", "DS", "SS/TPR", "DS/TPR", "SS/RO", "DS/RO",
]  # fmt: skip
SolverName = Literal["cbc", "scip"]
StopReason = Literal["optimal", "time_limit", "max_generations", "target", "stall_limit", "cancelled", "completed"]
OBJECTIVES: tuple[Objective, ...] = ("makespan", "tardiness", "late_jobs", "flow_time")  # those of a first plan
RULES: tuple[Rule, ...] = get_args(Rule)
Share = Annotated[StrictFloat, Field(ge=0, le=1)]
Count = Annotated[StrictInt, Field(ge=1, le=10**9)]

SCIP_IS_MISSING = (
    "The solver 'scip' is not installed. Install Shopplan with its extra, as in `pip install '.[scip]'`, "
    "or use the solver 'cbc'."
)
_PUBLISHED_METHODS = ("ga-lp", "milp")
_PINS, _CHOICE = "pins ('pinned_start')", "machine groups or alternatives"
_RUNNING, _LAG_CALENDARS = "running work ('status', or pins at time 0)", "lags in working time ('lag_calendar')"
_NEEDS = "people and tools ('needs')"
_LOTS, _LOADS = "lots that are passed on ('transfer_lots')", "batch machines ('batch_size')"
_MAX_MILP_BINARIES = 200_000
_MAX_GA_GENES = 50_000_000


class MemeticParameters(StrictModel):
    prove: StrictBool = Field(True, description="On small instances, try to prove the best plan optimal.")


class GaLpParameters(StrictModel):
    fitness: Literal["cbc", "graph"] = Field("cbc", description="`cbc` is the LP, whichever `solver` solves it.")
    solver: SolverName = "cbc"
    population_size: StrictInt = Field(100, ge=2, le=10_000)
    rule_share: Share = 0.2
    mutation_rate: Share = 1.0


class MilpParameters(StrictModel):
    solver: SolverName = "cbc"


class DispatchParameters(StrictModel):
    rule: Rule | None = Field(None, description="Without a rule, the best of all 16.")


PARAMETERS: dict[Method, type[StrictModel]] = {
    "memetic": MemeticParameters,
    "ga-lp": GaLpParameters,
    "milp": MilpParameters,
    "dispatch": DispatchParameters,
}


class Options(StrictModel):
    method: Method = "memetic"
    objective: Objective | None = Field(
        None,
        description="Defaults to `tardiness` if a job has a due date and the method has it, else `makespan`. "
        "`promise` ends new orders as early as can be without making an order of the previous run late, or later.",
    )
    time_limit: StrictFloat = Field(10, gt=0, description="Seconds of solving.")
    max_generations: Count | None = None
    target: Amount | None = Field(None, description="Stop once the objective is at most this.")
    stall_limit: Count | None = Field(None, description="Stop after this many generations without improvement.")
    seed: StrictInt = Field(0, ge=-(2**63), le=2**63 - 1)
    threads: StrictInt | None = Field(None, ge=1, le=256, description="Defaults to the worker's cores.")
    parameters: dict[str, Any] = Field(default_factory=dict, description="The method's own.")
    freeze: Amount | None = Field(None, description="Keep this many time units of the previous run's plan.")
    timing: Timing = Field("early", description="`late` moves work as late as it can go without making an order late.")
    buffer: Amount | None = Field(None, description="With late timing, orders end this long before they are due.")


class Traits(BaseModel):
    """What the choice of a method depends on. It is stored, so that starting a run need not read the instance."""

    operations: int
    machine_pairs: int
    has_due_dates: bool
    features: dict[str, str]  # those that only `memetic` and `dispatch` have, each with a place where it is used


def traits_of(shop: Shop) -> Traits:
    features: dict[str, str] = {}
    for number, step in enumerate(shop.steps):
        uses = (
            (_PINS, step.pin is not None),
            (_CHOICE, len(step.ways) > 1),
            (_NEEDS, step.ways.demands[0] != NO_DEMAND),
            (_RUNNING, step.status == "running"),
            (_LAG_CALENDARS, step.lag_calendar is not None),
        )
        for feature, used in uses:
            if used and feature not in features:
                features[feature] = shop.label(number)
        if step.feeders:
            features.setdefault(_LOTS, shop.label(min(shop.feeders(number))))
    queues = Counter(chain.from_iterable(step.ways.machines for step in shop.steps if not step.is_milestone))
    for machine in queues:
        spec = shop.machines[machine]
        working_time, name = shop.working_time[machine], f"machine {quoted(spec.id)}"
        if working_time.has_shifts:
            features.setdefault("calendars", name)
        if spec.downtime and not working_time.always_open:
            features.setdefault("downtime", name)
        if shop.changes_over[machine]:
            features.setdefault("changeovers", name)
        if spec.batch_size:
            features.setdefault(_LOADS, name)
    return Traits(
        operations=len(shop.steps),
        machine_pairs=sum(length * (length - 1) // 2 for length in queues.values()),
        has_due_dates=shop.has_due_dates,
        features=features,
    )


def checked_options(options: Options, traits: Traits, limits: Limits, *, replanning: bool = False) -> Options:
    """The options with their objective settled, if the method can honour them on such a shop."""
    refuse_any(_option_faults(options, limits, replanning))
    if options.method in _PUBLISHED_METHODS:
        refuse_any(
            Fault(f"Method '{options.method}' cannot honour {feature}. Use the method 'memetic'.", "/method")
            for feature in _beyond_the_published_methods(options, traits, replanning)
        )
    objective = options.objective or default_objective(options.method, traits.has_due_dates)
    return options.model_copy(update={"objective": objective})


def default_objective(method: Method, has_due_dates: bool) -> Objective:
    return "tardiness" if has_due_dates and method not in _PUBLISHED_METHODS else "makespan"


def _option_faults(options: Options, limits: Limits, replanning: bool) -> Iterator[Fault]:
    if options.time_limit > limits.max_time_limit:
        yield Fault(f"'time_limit' may be at most {limits.max_time_limit:g} seconds.", "/time_limit")
    if options.freeze is not None and not replanning:
        yield Fault("'freeze' needs 'previous_run'.", "/freeze")
    if options.objective == "promise" and not replanning:
        yield Fault("The objective 'promise' needs 'previous_run', whose dates it keeps.", "/objective")
    if options.buffer and options.timing != "late":
        yield Fault("'buffer' needs the timing 'late'.", "/buffer")
    model = PARAMETERS[options.method]
    try:
        model.model_validate(options.parameters)
    except ValidationError as error:
        known = ", ".join(model.model_fields) or "none"
        for fault in shape_faults(model, error, options.parameters):
            detail = f"{fault.detail} The parameters of '{options.method}' are: {known}."
            yield Fault(detail, f"/parameters{fault.pointer}")
    else:
        if options.parameters.get("solver") == "scip" and not has_scip():
            yield Fault(SCIP_IS_MISSING, "/parameters/solver")


def has_scip() -> bool:
    return find_spec("pyscipopt") is not None


def _beyond_the_published_methods(options: Options, traits: Traits, replanning: bool) -> Iterator[str]:
    if options.objective not in (None, "makespan"):
        yield f"the objective '{options.objective}'"
    if replanning:
        yield "replanning from a 'previous_run'"
    yield from (f"{feature}, as in {place}" for feature, place in traits.features.items())
    if options.method == "milp":
        if traits.machine_pairs > _MAX_MILP_BINARIES:
            yield f"a model of {traits.machine_pairs:,} binary variables (its limit is {_MAX_MILP_BINARIES:,})"
    elif (size := GaLpParameters(**options.parameters).population_size) * traits.operations > _MAX_GA_GENES:
        yield f"a 'population_size' of {size:,} on {traits.operations:,} operations"
