"""`make test-bounds` means something only if the kernels that it runs really check their indices."""

import os

import numpy as np
import pytest

from shopplan.solver.problem.scoring import score_plan
from tests.support.shops import job_shop, solving


@pytest.mark.skipif(os.environ.get("NUMBA_BOUNDSCHECK") != "1", reason="`make test-bounds` runs it")
def test_a_kernel_that_is_given_a_wrong_index_says_so():
    search = solving(job_shop(3, 3), method="dispatch").search
    plan = search.plain_plan
    with pytest.raises(IndexError):
        score_plan(search.problem, plan._replace(option=plan.option + np.uint32(9)))
