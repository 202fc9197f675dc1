"""`fpt-anytime`: its lower bound, when it stops, and what it does when the bound will not do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import EffortLimitError, Instance, check_solution, optimum
from sorverify_solvers import _anytime, _search, fpt_anytime
from sorverify_solvers._lower_bound import lower_bounds
from sorverify_solvers._objective import norm_of
from sorverify_solvers._starts import single_ball
from tests.solvers.test_problems import assert_feasible, assert_within_its_factor, solved
from tests.strategies import EPSILONS, MEASURES, instances, non_metric_instances, variants
from tests.support import PROBLEMS, line


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), epsilon=EPSILONS)
def test_it_keeps_the_factor_of_fpt(problem, data, epsilon):
    instance = data.draw(instances(problem, max_n=10, max_k=4))
    assert_within_its_factor(instance, fpt_anytime(instance, epsilon), epsilon)


@pytest.mark.parametrize("measure", MEASURES)
@given(data=st.data())
def test_no_lower_bound_is_above_the_optimum(measure, data):
    instance = data.draw(variants(measure, max_n=10) | non_metric_instances("matroid"))
    most = norm_of(optimum(instance, "brute").solution) * (1 + 1e-14)
    assert all(bound <= most for bound in lower_bounds(instance))


@pytest.mark.parametrize(("measure", "size"), [("radius", 1), ("free", 1), ("diameter", 2)])
@pytest.mark.parametrize(("objective", "times"), [("sum", 2), ("max", 1), ("norm:2", 2**0.5)])
def test_the_lower_bound_can_be_the_optimum(measure, size, objective, times):
    instance = line(0, 1, 2, 50, 51, 52, 999, k=2, outliers=1, measure=measure, objective=objective)
    assert max(lower_bounds(instance)) == pytest.approx(size * times)


@given(variants(), EPSILONS)
def test_the_search_makes_up_for_bad_starts(instance, epsilon):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_anytime, "starts", lambda instance: [single_ball(instance)])
        patch.setattr(_anytime, "polish", lambda _, radii, effort: radii)
        solution = solved(instance, "fpt-anytime", epsilon)
    assert_within_its_factor(instance, solution, epsilon)


@pytest.mark.parametrize("spread", [0, 100], ids=["one cloud", "far blobs"])
def test_a_large_k_needs_no_search(spread, monkeypatch):
    monkeypatch.setattr(_search, "MAX_NODES", 0)
    random = np.random.default_rng(0)
    points = random.random((400, 2)) + spread * (np.arange(400) % 25)[:, None]
    instance = Instance.from_points(points, k=25)
    solution = fpt_anytime(instance)
    assert_feasible(instance, solution)
    assert solution.cost < 25


def test_a_search_that_cannot_finish_names_an_epsilon_that_needs_none(monkeypatch):
    monkeypatch.setattr(_search, "MAX_NODES", 0)
    instance = line(*(100 * j + x for j in range(1, 7) for x in (0, 1 / j)), k=6)
    with pytest.raises(EffortLimitError, match=r"^fpt-anytime could not.*epsilon to") as refusal:
        fpt_anytime(instance, 0.01)
    epsilon = float(str(refusal.value).split()[-1])
    assert check_solution(instance, fpt_anytime(instance, epsilon), epsilon)
