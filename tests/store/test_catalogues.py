"""Instances share their routings."""

import json

from shopplan.store import tables
from shopplan.store.database import unpack
from shopplan.store.instances import NewInstance
from tests.support.shops import job, shop_of
from tests.support.store import together


def with_routings(name, items):
    routings = [{"item": f"Ø{n}", "operations": [{"machine": "SAW", "duration": n}]} for n in range(items)]
    return {"name": name, "jobs": [job("a", ("SAW", 1))], "routings": routings}


def test_equal_routings_are_stored_once_and_go_with_their_last_instance(store):
    documents = [with_routings(f"Day {n}", 500 + n // 5) for n in range(6)]
    new = [NewInstance.of(shop_of(document), []) for document in documents]
    ids = together(6, lambda place: store.instances.add(new[place])["id"])
    assert store.count(tables.catalogues) == 2
    assert max(len(store.instances.document(one, with_catalogue=False)) for one in ids) < 200
    run_id = store.submit(new[0])
    for instance_id, document in zip(ids, documents, strict=True):
        assert unpack(store.instances.document(instance_id)) == json.loads(shop_of(document).instance.to_json())
        store.instances.delete(instance_id)
    assert store.count(tables.catalogues) == 1
    store.runs.delete(run_id)
    assert store.count(tables.catalogues) == 0


def test_an_instance_that_serves_as_a_shop_gains_mappings_and_keeps_its_routings(client):
    shop = client.post("/v1/instances", json=with_routings("Shop", 3)).json()["id"]
    orders = client.post(f"/v1/instances?shop={shop}&column=Wer=job", content="Wer,item,quantity\nA,Ø2,1")
    for instance_id in (shop, orders.json()["id"]):
        instance = client.get(f"/v1/instances/{instance_id}").json()["instance"]
        assert ([routing["item"] for routing in instance["routings"]], len(instance["mappings"])) == (
            ["Ø0", "Ø1", "Ø2"],
            1,
        )
