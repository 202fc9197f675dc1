"""Each move of the local search, and the solutions at which it stops."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from sorverify.check import check_coverage, check_feasibility
from sorverify_solvers import fpt, fpt_polished
from sorverify_solvers._polish import polish
from sorverify_solvers._recenter import best_center
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line, two_clusters


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("others", [[], [1], [1, 2]])
@pytest.mark.parametrize("seed", range(3))
def test_the_best_center_is_the_best_of_all_that_may_join(problem, others, seed):
    instance, members = scattered(problem, seed, n=20), np.array([7, 3, 12, 18])
    radii = instance.distances[:, members].max(axis=1)
    allowed = [c for c in range(instance.n) if instance.is_independent([*others, c])]
    center, radius = best_center(instance, members, others)
    assert center in allowed
    assert radius == radii[center] == radii[allowed].min()


def test_of_equally_good_centers_the_first_is_taken():
    groups, quotas = ["loop"] + ["free"] * 900, {"loop": 0, "free": 1}
    instance = line(0, *[3, 2, 1] * 300, groups=groups, quotas=quotas)
    assert best_center(instance, np.array([0]), []) == (3, 1)


def test_of_two_balls_that_make_each_other_idle_the_larger_goes():
    assert polish(line(0, 1, 2, k=1), {0: 2, 1: 1}) == {1: 1}
    assert polish(line(0, 1, 2, k=1), {1: 1, 2: 2}) == {1: 1}


def test_a_ball_is_recentered_on_what_only_it_covers():
    assert polish(two_clusters(), {0: 101, 4: 1}) == {1: 1, 4: 1}


@pytest.mark.parametrize("objective", ["sum", "power:2", "max"])
@pytest.mark.parametrize("seed", range(3))
def test_no_other_radii_for_two_polished_balls_are_cheaper(objective, seed):
    instance = replace(scattered("sor", seed, n=40), objective=objective)
    radii, rows = polish(instance, {0: 99.0, 1: 99.0, 2: 0.0}), instance.distances
    for first, second in combinations(radii, 2):
        left = np.all([rows[c] > radii[c] for c in radii if c not in (first, second)], axis=0)
        splits = ((r, rows[second][left & (rows[first] > r)].max(initial=0)) for r in rows[first])
        least = min(map(instance.objective.total, splits))
        total = instance.objective.total([radii[first], radii[second]])
        assert total == least or (objective == "max" and total < max(radii.values()))


def test_a_polish_stops_when_its_effort_is_spent():
    assert polish(two_clusters(), {0: 2, 3: 2}, effort=2) == {3: 2, 1: 1}


def test_two_balls_are_merged_round_a_new_center():
    assert polish(line(0, 1, 5, 9, 10, k=2, facilities=[0, 2, 4]), {0: 5, 4: 1}) == {2: 5}


def test_the_budget_of_outliers_goes_to_the_clients_that_cost_most():
    assert polish(line(-40, 0, 1, 2, 50, k=1, outliers=2), {2: 49}) == {2: 1}
    colored = line(-40, 0, 1, 2, 50, k=1, colors=list("abbbb"), outliers={"a": 0, "b": 1})
    assert polish(colored, {2: 49}) == {1: 40}


@pytest.mark.parametrize(
    ("instance", "balls", "cost"),
    [
        pytest.param(line(0, 1, 2, 50, k=2), [(2, 48)], 1, id="split"),
        pytest.param(line(0, 4, 5, 6, 10, k=2), [(0, 4), (3, 4)], 4, id="merge"),
        pytest.param(two_clusters(), [(1, 99), (4, 99)], 2, id="rebalance"),
    ],
)
def test_polishing_takes_each_kind_of_move(instance, balls, cost):
    assert sum(polish(instance, dict(balls)).values()) <= cost


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(3))
def test_a_polished_solution_is_feasible_keeps_its_trace_and_cannot_be_polished(problem, seed):
    instance = scattered(problem, seed, n=15)
    rough, polished = fpt(instance), fpt_polished(instance)
    assert check_coverage(instance, polished)
    assert check_feasibility(instance, polished)
    assert polished.cost < rough.cost
    assert polished.trace == rough.trace
    assert polish(instance, dict(polished.balls)) == dict(polished.balls)
