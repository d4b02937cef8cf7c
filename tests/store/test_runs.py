"""A run's changes of state, on SQLite and on PostgreSQL."""

import pytest
from sqlalchemy import event

from shopplan.solver.model.errors import InputError
from shopplan.store import tables
from shopplan.store.database import ConflictError, NotFoundError, pack, unpack
from shopplan.store.leases import LeaseLostError, Leases, Progress
from shopplan.store.runs import QueueFullError
from shopplan.store.slots import Slots
from tests.support.store import INSTANCE, ONE_SLOT, PROGRESS, together


def test_each_run_is_claimed_once_oldest_first_and_within_the_slots(store):
    submitted = [store.submit() for _ in range(5)]
    claims = [claim for claim in together(8, lambda _: store.leases.claim(Slots(3))) if claim]
    assert sorted(claim.run_id for claim in claims) == sorted(submitted[:3])
    assert Leases(store.database, "elsewhere", 60).claim(ONE_SLOT).run_id == submitted[3]


def test_a_stale_worker_can_write_nothing(store):
    run_id, stale = store.submit(), store.leases.claim(ONE_SLOT)
    store.leases.save(stale, PROGRESS)
    assert store.leases.recover(3) == {}
    assert store.expire_and_recover(3) == {run_id: "queued"}
    fresh = store.leases.claim(ONE_SLOT)
    assert (fresh.attempt, fresh.generation, fresh.elapsed) == (2, 1, 0.1)
    worse = Progress(schedule=pack({"makespan": 99}))
    for write in (
        store.leases.save,
        store.leases.hand_back,
        lambda *both: store.leases.finish(*both, "failed", None, "x"),
    ):
        with pytest.raises(LeaseLostError):
            write(stale, worse)
    store.leases.finish(fresh, PROGRESS, "succeeded", "optimal", None)
    with pytest.raises(LeaseLostError):
        store.leases.finish(fresh, worse, "failed", None, "again")
    assert (store.runs.get(run_id)["status"], unpack(store.runs.schedule(run_id))) == ("succeeded", {"makespan": 9})
    assert store.runs.history(run_id, 0, 10) == list(PROGRESS.history)


def test_a_schedule_that_is_read_just_as_its_run_ends_is_not_said_to_be_missing(store):
    run_id, claims = store.submit(), [store.leases.claim(ONE_SLOT)]

    @event.listens_for(store.database.engine, "after_execute")
    def end_the_run(*_):
        if claims:
            store.leases.finish(claims.pop(), PROGRESS, "succeeded", "optimal", None)

    with pytest.raises(ConflictError, match="running and has no schedule yet"):
        store.runs.schedule(run_id)
    assert store.runs.schedule(run_id) == PROGRESS.schedule


def test_only_lost_attempts_count_towards_the_cap(store):
    run_id = store.submit()
    for _ in range(4):
        store.leases.hand_back(store.leases.claim(ONE_SLOT), Progress())
    for expected in ("queued", "failed"):
        store.leases.claim(ONE_SLOT)
        assert store.expire_and_recover(2) == {run_id: expected}
    with pytest.raises(ConflictError, match="each of 2 attempts"):
        store.runs.schedule(run_id)


def test_cancelling_in_each_state(store):
    running, queued, claim = store.submit(), store.submit(), store.leases.claim(ONE_SLOT)
    assert store.runs.cancel(queued)["status"] == "cancelled"
    assert store.runs.cancel(running)["status"] == "running"
    assert store.leases.look(claim) == (True, [running])
    assert store.expire_and_recover(3) == {running: "cancelled"}
    assert store.leases.claim(ONE_SLOT) is None


def test_a_worker_that_renews_after_an_outage_keeps_its_run(store):
    run_id, claim = store.submit(), store.leases.claim(ONE_SLOT)
    for _ in range(3):
        store.set(tables.runs, lease_until=0)
        assert store.leases.recover(1) == {}
        store.leases.renew(claim)
    store.runs.cancel(run_id)
    store.leases.hand_back(claim, PROGRESS)
    assert (store.runs.get(run_id)["status"], store.runs.get(run_id)["finished_at"] > 0) == ("cancelled", True)


def test_a_lease_ends_when_the_clock_is_set_back_unless_its_worker_lives(store):
    def set_the_clock_back():
        store.set(tables.runs, lease_until=tables.runs.c.lease_until + 3600)

    run_id, claim = store.submit(), store.leases.claim(ONE_SLOT)
    impatient = Leases(store.database, "elsewhere", 0.1)
    assert (impatient.recover(3), store.runs.get(run_id)["host"]) == ({}, "here")  # a longer lease is no such sign
    set_the_clock_back()
    assert store.leases.recover(3) == {}
    store.leases.renew(claim)
    assert (store.leases.recover(3), store.leases.look(claim)) == ({}, (False, [run_id]))
    for expected in ({}, {run_id: "queued"}):  # also within the grace
        set_the_clock_back()
        assert store.leases.recover(3) == expected
    store.leases.claim(ONE_SLOT)
    set_the_clock_back()
    assert store.runs.cancel(run_id)["status"] == "cancelled"


def test_an_idempotency_key_holds_under_concurrent_retries(store):
    assert len(set(together(8, lambda _: store.submit(idempotency_key="k", request_digest="one")))) == 1
    assert store.count(tables.instances) == store.count(tables.runs) == 1
    with pytest.raises(InputError, match="different request body"):
        store.submit(idempotency_key="k", request_digest="other")


def test_the_queue_limit_holds_under_concurrent_submits(store):
    def submit(number):
        try:
            return store.submit(idempotency_key=str(number))
        except QueueFullError:
            return None

    outcomes = together(16, submit)
    assert len([run_id for run_id in outcomes if run_id]) == 12
    assert together(16, submit) == outcomes


def test_a_replan_keeps_its_own_copy_of_the_previous_schedule(store):
    first = store.submit()
    for previous in (first, "a" * 40, "\0"):
        with pytest.raises(InputError, match="with a schedule"):
            store.submit(previous_run=previous)
    assert store.count(tables.runs) == 1
    store.leases.finish(store.leases.claim(ONE_SLOT), PROGRESS, "succeeded", None, None)
    store.submit(previous_run=first)
    store.runs.delete(first)
    assert store.leases.schedules(store.leases.claim(ONE_SLOT)) == {"previous": PROGRESS.schedule}


def test_an_instance_goes_with_its_ended_runs_only(store):
    row = store.instances.add(INSTANCE)
    run_id = store.submit(row["id"])
    assert row["name"] == INSTANCE.name
    with pytest.raises(ConflictError, match=run_id):
        store.instances.delete(row["id"])
    store.leases.finish(store.leases.claim(ONE_SLOT), PROGRESS, "succeeded", None, None)
    store.instances.delete(row["id"])
    assert [store.count(table) for table in tables.metadata.sorted_tables] == [0] * 7
    with pytest.raises(NotFoundError):
        store.runs.get("\0")


def test_retention_spares_stored_instances_and_unfinished_runs(store):
    kept = store.instances.add(INSTANCE)["id"]
    for instance in (kept, INSTANCE):
        store.runs.cancel(store.submit(instance))
    waiting = store.submit()
    store.set(tables.instances, created_at=0)
    assert store.leases.purge(3600) == 0
    store.set(tables.runs, created_at=0, finished_at=tables.runs.c.finished_at - 7200)
    assert store.leases.purge(3600) == 2
    assert {row["id"] for row in store.instances.page(None, 9)[0]} == {kept, store.runs.get(waiting)["instance_id"]}
