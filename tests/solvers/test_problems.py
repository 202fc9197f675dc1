"""The solvers on every objective and measure, with outliers and with facilities."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from sorverify import EffortLimitError, Instance, check_solution, optimum, solve
from sorverify_solvers import _search, fpt, fpt_random
from sorverify_solvers._exchange import exchange_for
from sorverify_solvers._guess import try_guess
from tests.strategies import EPSILONS, MEASURES, non_metric_instances, variants
from tests.support import PROBLEMS, line

FEW_ROUNDS = partial(fpt_random, rounds=20)


def solved(instance, solver, epsilon=0.5):
    try:
        return solve(instance, solver, epsilon)
    except EffortLimitError as error:
        if "scale the data up" in str(error):
            reject()
        raise


def assert_within_its_factor(instance, solution, epsilon):
    result = check_solution(instance, solution, epsilon, oracle="brute")
    assert result, result


def assert_feasible(instance, solution):
    result = check_solution(instance, solution, ratio=math.inf)
    assert result, result


@pytest.mark.parametrize("measure", MEASURES)
@given(data=st.data(), epsilon=EPSILONS)
def test_fpt_and_its_relatives_keep_their_factor(measure, data, epsilon):
    instance = data.draw(variants(measure, max_n=9))
    rough, polished, anytime = (
        solved(instance, name, epsilon) for name in ("fpt", "fpt-polished", "fpt-anytime")
    )
    assert_within_its_factor(instance, rough, epsilon)
    assert_within_its_factor(instance, anytime, epsilon)
    assert_feasible(instance, polished)
    assert polished.exact_cost <= rough.exact_cost


@pytest.mark.parametrize("measure", MEASURES)
@given(data=st.data(), epsilon=st.sampled_from([1.0, 5.0]))
def test_the_exhaustive_form_keeps_its_factor(measure, data, epsilon):
    instance = data.draw(variants(measure, max_n=5, max_k=2, max_z=2))
    assert_within_its_factor(instance, solved(instance, "fpt-exhaustive", epsilon), epsilon)


@given(variants(), st.sampled_from(PROBLEMS).flatmap(non_metric_instances))
def test_every_solver_is_feasible_with_and_without_the_triangle_inequality(instance, broken):
    broken = replace(broken, objective=instance.objective, outliers=min(instance.z, 2))
    for solver in ["fpt", "fpt-polished", "fpt-anytime", FEW_ROUNDS, "one-ball", "farthest-first"]:
        for each in (instance, broken):
            assert_feasible(each, solved(each, solver, 3.0))


@pytest.mark.parametrize("objective", ["sum", "max", "power:2", "norm:3"])
@pytest.mark.parametrize(("measure", "rim"), [("radius", [0, 1, 2]), ("free", [0, 2])])
def test_the_grid_is_fine_enough_where_every_pivot_is_on_a_rim(objective, measure, rim):
    """The factor 2 is tight here, so only epsilon is left for rounding."""
    for radii in np.random.default_rng(0).uniform(1, 3, (6, 3)):
        places = [100 * i + r * x for i, r in enumerate(radii) for x in rim]
        instance = line(-500, *places, k=3, outliers=1, objective=objective, measure=measure)
        assert_within_its_factor(instance, fpt(instance, 0.1), 0.1)


def test_a_pivot_is_left_out_only_while_its_color_has_budget():
    instance = line(0, 50, 100, 101, k=1, colors=list("abbb"), outliers={"a": 1, "b": 1})
    assert try_guess(exchange_for(instance), [None, None, 0.5]).pivots == (2,)
    assert try_guess(exchange_for(instance), [None, None, None, 0.5]) is None
    assert try_guess(exchange_for(instance), [0.5]) is None


def test_an_optimum_of_zero_that_needs_the_right_outliers_is_found():
    for objective in ("sum", "max"):
        assert fpt(line(0, 7, 7, 9, 9, k=2, outliers=1, objective=objective)).cost == 0


def test_k_center_takes_any_k():
    instance = line(*range(1500), k=300, objective="max")
    solution = fpt(instance)
    assert_feasible(instance, solution)
    assert solution.cost <= 2.5 * 2


@pytest.mark.parametrize("objective", ["sum", "max", "power:2"])
def test_many_outliers_are_no_obstacle_where_a_lower_bound_will_do(objective):
    random = np.random.default_rng(1)
    blobs = [random.random((60, 2)) + center for center in ((0, 0), (30, 0), (0, 30))]
    points = np.vstack([random.uniform(100, 900, (25, 2)), *blobs])
    instance = Instance.from_points(points, k=3, outliers=25, objective=objective)
    solution = fpt(instance)
    assert_feasible(instance, solution)
    assert max(radius for _, radius in solution.balls) < 1.5


def test_a_hopeless_search_with_outliers_is_declined_with_an_epsilon_that_works(monkeypatch):
    monkeypatch.setattr(_search, "MAX_NODES", 1000)
    monkeypatch.setattr("sorverify_solvers._lower_bound._SAMPLES", [1])
    instance = Instance.from_points(np.random.default_rng(0).random((200, 2)), k=4, outliers=9)
    with pytest.raises(EffortLimitError, match=r"k and the outliers.*raise epsilon to") as refusal:
        fpt(instance, 0.01)
    assert_feasible(instance, fpt(instance, float(str(refusal.value).split()[-1])))


@pytest.mark.parametrize("solver", ["fpt", "fpt-exhaustive"])
def test_a_distance_too_small_to_halve_is_declined(solver):
    with pytest.raises(EffortLimitError, match="scale the data up"):
        solve(line(0, 5e-324, k=1, measure="free"), solver)


def test_the_random_form_leaves_out_pivots_too():
    assert fpt_random(line(0, 100, 101, k=1, outliers=1), rounds=200).cost < 2.5


@given(variants(problem="sor", objective="max", outliers=0))
def test_farthest_first_is_a_k_center_algorithm(instance):
    factor = 2 if instance.facilities.is_everything else 3
    most = factor * optimum(instance, "brute").upper
    assert solve(instance, "farthest-first").cost <= most * (1 + 1e-12) + 1e-320


def test_one_ball_follows_the_measure_and_leaves_out_the_farthest():
    costs = [
        solve(line(0, 1, 4, 90, k=2, outliers=1, measure=m), "one-ball").cost for m in MEASURES
    ]
    assert costs == [3, 2, 4]
