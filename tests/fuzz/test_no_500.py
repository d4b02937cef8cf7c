"""No input gives a 500. SHOPPLAN_FUZZ_EXAMPLES makes the search longer, and different each time."""

import json
import os
import random

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from tests.fuzz import mutations, targets

_ASKED = int(os.environ.get("SHOPPLAN_FUZZ_EXAMPLES", 0))
_SEEDS = st.integers(0, 2**32)  # a failure names its seed; a smaller one would be no simpler
pytestmark = pytest.mark.timeout(0 if _ASKED else 300)


def fuzzed(examples):
    return settings(
        max_examples=_ASKED or examples,
        derandomize=not _ASKED,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


@pytest.mark.parametrize("target", targets.TARGETS, ids=lambda target: target.__name__)
@fuzzed(250)
@given(seed=_SEEDS)
def test_damaged_input_is_taken_or_refused_with_a_reason(target, seed):
    target(random.Random(seed))


def test_damaged_requests_through_the_api_and_postgresql(new_cluster, postgres):
    """This also reaches the database, which is the fussier about text, and the worker."""
    cluster = new_cluster(postgres.new_database(), max_time_limit=5, lease_seconds=10, cores=1)
    cluster.start("worker")
    client, quick, statuses = cluster.api()[1], {"method": "dispatch", "time_limit": 5}, set()
    plans = [(document, client.ended(client.submit(document, **quick))) for document, _ in targets.plans()[:4]]

    @fuzzed(150)
    @given(seed=_SEEDS)
    def post(seed):
        document, run = (rng := random.Random(seed)).choice(plans)
        edit = {
            "previous_run": run["id"],
            "edit": mutations.edit_of(rng, document),
            "label": rng.choice(mutations.TEXTS),
        }
        body = quick | rng.choice([edit, targets.run_body(rng)])
        answer = client.post("/v1/runs", content=json.dumps(body), headers={"Prefer": "wait=60"})
        assert answer.status_code in (202, 422), answer.text
        assert "internal error" not in (answer.json().get("error") or "")
        statuses.add(answer.status_code)

    post()
    assert statuses == {202, 422}
