"""One worker's attempt at one run: solve, keep the lease, publish progress, checkpoint, and end it."""

import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from threading import Lock
from typing import Any, TypeVar

from ..solver.model.errors import SolveError
from ..solver.model.instance import Instance
from ..solver.model.progress import Checkpoint
from ..solver.model.shop import Shop
from ..solver.runtime.warmup import CancelledError
from ..solver.solving import Solving
from ..store.database import DATABASE_AWAY, DISK_IS_FULL, Database, NotFoundError, is_disk_full, pack, unpack
from ..store.instances import Instances
from ..store.leases import Claim, LeaseLostError, Leases, Progress
from ..store.live import Live
from ..store.runs import Status
from ..store.slots import Slots
from .history import History
from .ticker import Ticker

log = logging.getLogger(__name__)
_Result = TypeVar("_Result")

_LOOK_SECONDS = 0.1
_PUBLISH_SECONDS = 0.05
_CHECKPOINT_SECONDS = 0.5
_CHECKPOINT_SHARE = 0.05  # of the time, which is what spaces out the checkpoints of very large schedules
_DATABASE_PATIENCE_SECONDS = 600
_STUCK_SECONDS = 120


@dataclass(frozen=True)
class Services:
    database: Database
    instances: Instances
    leases: Leases
    live: Live
    cores: int
    slots: Slots
    lease_seconds: float
    shutting_down: Callable[[], bool]


class Attempt:
    """The solver runs in the calling thread, and never waits for the database or Redis."""

    def __init__(self, claim: Claim, services: Services) -> None:
        self.claim, self.services = claim, services
        self._fields = {"run_id": claim.run_id, "attempt": claim.attempt}
        self._solving: Solving | None = None
        self._history = History()
        self._cancel_requested = self._lost = self._concluding = False
        self._last_on_time = time.monotonic()
        self._cores = services.cores
        self._saving = Lock()
        self._saved_entries = self._published_entries = 0
        self._published_generation = claim.generation
        self._saved_state: object = None
        self._next_checkpoint = 0.0

    def cancelled(self) -> bool:
        return self._cancel_requested or self._lost or self.services.shutting_down()

    def cores(self) -> int:
        return self._cores

    def run(self) -> None:
        log.info("Run started", extra=self._fields | {"method": self.claim.options.method})
        chores = (
            (self._look, _LOOK_SECONDS),
            (self._renew, self.services.lease_seconds / 5),
            (self._publish, _PUBLISH_SECONDS),
            (self._checkpoint, _LOOK_SECONDS),
        )
        tickers = [Ticker(chore, seconds, **self._fields) for chore, seconds in chores]
        try:
            self._conclude(*self._solve())
        except (LeaseLostError, NotFoundError):
            log.warning("Run dropped: it was deleted or is no longer ours", extra=self._fields)
        finally:
            for ticker in tickers:
                ticker.end()

    def _solve(self) -> tuple[Status, str | None, str | None]:
        """Status, stop reason and error. The status is `queued` if the run is to be handed back."""
        try:
            self._solving = self._prepare()
            reason = self._solving.run()
        except CancelledError:
            reason = "cancelled"
        except SolveError as error:
            return "failed", None, str(error)
        except (NotFoundError, LeaseLostError):
            raise
        except DATABASE_AWAY:
            return "queued", None, None
        except Exception as error:
            return self._internal_failure(error)
        if reason == "cancelled":
            return ("cancelled", reason, None) if self._cancel_requested else ("queued", None, None)
        return "succeeded", reason, None

    def _prepare(self) -> Solving:
        claim, services = self.claim, self.services
        self._patiently(self._look)
        document = self._patiently(lambda: services.instances.document(claim.instance_id, with_catalogue=False))
        earlier = {
            role: unpack(packed) for role, packed in self._patiently(lambda: services.leases.schedules(claim)).items()
        }
        # Clients may have seen generations that were never saved, and their numbers must not be used again.
        seen = services.live.latest(claim.run_id, claim.attempt - 1) if claim.attempt > 1 else None
        generation = max(claim.generation, seen.generation if seen else 0)
        return Solving(
            Shop(Instance.model_validate(unpack(document))),
            claim.options.model_copy(update={"threads": claim.options.threads or services.cores}),
            previous=earlier.get("previous"),
            checkpoint=Checkpoint(earlier.get("best"), generation, claim.elapsed),
            supervisor=self,
            on_generation=self._history.add,
            in_a_hurry=services.shutting_down,
        )

    def _conclude(self, status: Status, stop_reason: str | None, error: str | None) -> None:
        claim, leases = self.claim, self.services.leases
        self._concluding = True
        if self._lost:
            raise LeaseLostError
        self._history.close()
        with self._saving:
            self._next_checkpoint = float("inf")
            try:
                progress = self._unsaved()[0]
            except Exception as failure:
                progress, (status, stop_reason, error) = Progress(), self._internal_failure(failure)
            if status == "queued":
                self._patiently(lambda: leases.hand_back(claim, progress))
                log.info("Run handed back", extra=self._fields)
                return
            try:
                self._patiently(lambda: leases.finish(claim, progress, status, stop_reason, error))
            except DATABASE_AWAY as failure:
                if not is_disk_full(failure) or self.services.shutting_down():
                    raise
                # There may be room for the reason, though there is none for the schedule.
                status, stop_reason, error = "failed", None, f"{DISK_IS_FULL} The result could not be stored."
                leases.finish(claim, Progress(), status, stop_reason, error)
        outcome = {"status": status, "stop_reason": stop_reason, "error": error}
        log.info("Run ended", extra=self._fields | outcome)
        self._publish()
        self.services.live.forget_soon(claim.run_id, claim.attempt)

    def _unsaved(self) -> tuple[Progress, object]:
        """What the database does not have yet, and a token for the best plan and bound that it stands for."""
        solving, entries = self._solving, self._history.since(self._saved_entries)
        if solving is None:
            return Progress(), None
        search = solving.search
        state = search.valid_best and (search.valid_best.score, search.bounds.objective)
        figures: dict[str, Any] = {"generation": search.generation, "elapsed": solving.elapsed}
        schedule = solving.schedule() if state != self._saved_state else None
        if schedule is not None:
            figures |= {"best_cmax": schedule["makespan"], "best_objective": schedule["objective_value"]}
            figures |= {"lower_bound": schedule["lower_bound"], "optimal": schedule["optimal"]}
            figures["late_jobs"] = schedule["late_jobs"]
        return Progress(entries, schedule and pack(schedule), figures), state

    def _checkpoint(self) -> None:
        with self._saving, suppress(LeaseLostError):
            began = time.monotonic()
            if began < self._next_checkpoint or self._solving is None:
                return
            progress, state = self._unsaved()
            cost = time.monotonic() - began
            pause = max(_CHECKPOINT_SECONDS if state else _LOOK_SECONDS, cost / _CHECKPOINT_SHARE)
            self._next_checkpoint = began + pause
            self.services.leases.save(self.claim, progress)
            self._saved_entries, self._saved_state = self._saved_entries + len(progress.history), state
            if state and cost > _LOOK_SECONDS and pause + 2 * cost > self._solving.search.seconds_left:
                self._next_checkpoint = float("inf")  # another would only delay the end

    def _look(self) -> None:
        try:
            self._cancel_requested, sharing = self.services.leases.look(self.claim)
        except LeaseLostError:
            self._lost = True
            return
        if self.claim.run_id in sharing:
            each, spare = divmod(self.services.cores, len(sharing))
            self._cores = max(1, each + (sharing.index(self.claim.run_id) < spare))

    def _renew(self) -> None:
        solving, now = self._solving, time.monotonic()
        if self._concluding or not (solving and solving.search.interrupted()):
            self._last_on_time = now
        elif now - self._last_on_time > _STUCK_SECONDS:
            # A kernel cannot be interrupted. The run goes on from its checkpoint once the lease has run out.
            log.error("The solver does not stop, so its process ends", extra=self._fields)
            os._exit(1)
        with suppress(LeaseLostError):
            self.services.leases.renew(self.claim)

    def _publish(self) -> None:
        if entries := self._history.since(self._published_entries):
            self._published_entries += len(entries)
            after, self._published_generation = self._published_generation, entries[-1].generation
            self.services.live.publish(self.claim.run_id, self.claim.attempt, after, entries)

    def _patiently(self, action: Callable[[], _Result]) -> _Result:
        give_up = time.monotonic() + _DATABASE_PATIENCE_SECONDS
        while True:
            try:
                return action()
            except DATABASE_AWAY:
                if time.monotonic() > give_up or self.services.shutting_down():
                    raise
                time.sleep(0.25)

    def _internal_failure(self, error: Exception) -> tuple[Status, None, str]:
        log.error("Run failed", exc_info=error, extra=self._fields)
        if isinstance(error, MemoryError):
            return "failed", None, "The worker ran out of memory."
        return (
            "failed",
            None,
            f"Shopplan met an internal error ({type(error).__name__}); the worker's log has the details.",
        )
