"""Named shops and the current plan, on SQLite and on PostgreSQL."""

from contextlib import suppress
from dataclasses import replace

import pytest
from sqlalchemy import case

from shopplan.store import tables
from shopplan.store.current_plan import CurrentPlan
from shopplan.store.database import ConflictError, NotFoundError
from shopplan.store.shops import Shops
from tests.support.store import INSTANCE, ONE_SLOT, PROGRESS, together


def solved(store, instance=INSTANCE, **fields):
    run_id = store.submit(instance, **fields)
    progress = replace(PROGRESS, figures=PROGRESS.figures | {"best_cmax": 9})
    store.leases.finish(store.leases.claim(ONE_SLOT), progress, "succeeded", "optimal", None)
    return run_id


def winners(action, count=6):
    def attempt(place):
        with suppress(ConflictError):
            return action(place)

    return [row for row in together(count, attempt) if row]


@pytest.mark.parametrize("is_named", [True, False])
def test_of_those_who_adopt_at_once_one_wins_and_all_runs_stay(store, is_named):
    plan, first = CurrentPlan(store.database), solved(store)
    plan.adopt(first, None, is_named=True)
    what_ifs = [solved(store, previous_run=solved(store, previous_run=first)) for _ in range(6)]
    (winner,) = winners(lambda place: plan.adopt(what_ifs[place], first if is_named else None, is_named=is_named))
    assert plan.get()["id"] == winner["id"]
    assert [run_id for run_id in what_ifs if store.runs.get(run_id)["adopted_at"]] == [winner["id"]]
    assert plan.adopt(winner["id"], first, is_named=True)["adopted_at"] == winner["adopted_at"]  # a retry


@pytest.mark.parametrize("way", ["runs", "instances", "retention"])
def test_deleting_what_ifs_in_a_chain_changes_nobodys_right_to_be_adopted(store, way):
    plan, chain = CurrentPlan(store.database), [solved(store)]
    plan.adopt(chain[0], None, is_named=True)
    for _ in range(3):
        chain.append(solved(store, previous_run=chain[-1]))
    rival = solved(store, previous_run=chain[2])

    def delete(*run_ids):
        if way == "retention":
            store.set(tables.runs, finished_at=case((tables.runs.c.id.in_(run_ids), 0), else_=store.database.now))
            assert store.leases.purge(3600) == len(run_ids)
        for run_id in run_ids if way != "retention" else ():
            getattr(store, way).delete(run_id if way == "runs" else store.runs.get(run_id)["instance_id"])

    delete(chain[1], chain[2])
    adopted = plan.adopt(chain[3], None, is_named=False)
    assert (adopted["previous_run"], adopted["made_from"]) == (chain[2], chain[0])
    delete(chain[0])  # it was adopted, and the rival's maker knows of no later plan
    with pytest.raises(ConflictError, match="current plan meanwhile"):
        plan.adopt(rival, None, is_named=False)


def test_only_an_ended_run_with_a_schedule_is_adopted(store):
    plan, run_id = CurrentPlan(store.database), store.submit()
    with pytest.raises(ConflictError, match="still queued"):
        plan.adopt(run_id, None, is_named=False)
    store.runs.cancel(run_id)
    with pytest.raises(ConflictError, match="without a schedule"):
        plan.adopt(run_id, None, is_named=False)
    assert plan.get() is None


def test_the_current_plan_is_neither_deleted_nor_purged(store):
    plan, instance = CurrentPlan(store.database), store.instances.add(INSTANCE)["id"]
    current, _ = solved(store, instance), solved(store)
    plan.adopt(current, None, is_named=True)
    for delete, target in ((store.runs.delete, current), (store.instances.delete, instance)):
        with pytest.raises(ConflictError, match="current plan"):
            delete(target)
    store.set(tables.runs, created_at=0, finished_at=0)
    assert (store.leases.purge(3600), plan.get()["id"]) == (1, current)
    plan.clear()
    assert store.leases.purge(3600) == 1


def test_of_those_who_save_a_shop_at_once_one_wins(store):
    shops = Shops(store.database)
    (shop,) = winners(lambda place: shops.add("Werk Süd", b"%d" % place))
    (saved,) = winners(lambda place: shops.replace(shop["id"], None, b"new %d" % place, 1))
    assert (saved["name"], saved["revision"]) == ("Werk Süd", 2)
    assert shops.replace_document(shop["id"], shop["document"], b"stale") == saved["document"]
    assert shops.get(shop["id"]) == saved


def test_runs_follow_their_shop_and_outlive_it(store):
    shops = Shops(store.database)
    shop = shops.add("North", b"")["id"]
    edited = solved(store, previous_run=solved(store, store.instances.add(INSTANCE, shop)["id"]))
    shops.replace(shop, "South", b"", None)
    assert store.runs.get(edited)["shop_name"] == "South"
    shops.delete(shop)
    assert store.runs.get(edited)["shop_id"] is None
    overtaken = store.instances.add(INSTANCE, shop)  # its file was being read while the shop was deleted
    assert overtaken["shop_id"] is None
    with pytest.raises(NotFoundError):
        shops.get(shop)
