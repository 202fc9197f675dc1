"""The solutions that `certified` finds by itself, and what it asks of the matroid."""

from fractions import Fraction
from itertools import combinations
from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Graphic, Solution
from sorverify.check import check_coverage, check_feasibility
from sorverify_oracles._certified.centers import Centers
from sorverify_oracles._certified.cover import Cover
from sorverify_oracles._certified.guesses import cover_near, farthest_first, peeled
from sorverify_oracles._certified.incumbent import Incumbent
from sorverify_oracles._certified.scale import Scale, ScaleOutgrownError
from sorverify_oracles._certified.sites import Sites
from tests.oracles.parts import FAIR, FAST, GRAPHIC, fractional
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line, two_clusters


def cover(instance, radii):
    return Cover(Sites(instance), radii)


def described(limit):
    return limit and (np.flatnonzero(limit.centers).tolist(), limit.min_length, limit.count)


def test_the_first_limits_are_the_quotas_or_the_rank():
    assert [described(each) for each in Centers(FAIR).first_rank_limits()] == [
        ([0, 5], 0, 1),
        ([1, 2, 3], 0, 2),
    ]
    (whole,) = Centers(GRAPHIC).first_rank_limits()
    assert described(whole) == ([0, 1, 2, 3, 4, 5], 0, 3)
    assert whole.centers.dtype == bool


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_cheapest_independent_set_and_the_cheapest_addition_are_the_cheapest(problem):
    instance, random = scattered(problem, 0), np.random.default_rng(0)
    centers = Centers(instance)
    assert np.flatnonzero(centers.is_allowed).tolist() == list(instance.non_loops)
    for _ in range(10):
        costs, some = random.permutation(9) - random.integers(9), centers.all[1:]
        sets = (s for size in range(4) for s in combinations(some.tolist(), size))
        least = min(costs[list(s)].sum() for s in sets if instance.is_independent(s))
        assert centers.least_total(some, costs[some]) == least
        for chosen in ([], [1], [1, 2], [1, 7]):
            free = [p for p in range(9) if costs[p] < 0 and instance.is_independent([*chosen, p])]
            cheapest = min(free, key=costs.__getitem__, default=None)
            assert centers.cheapest_addition(chosen, costs, 0) == cheapest


@pytest.mark.parametrize(
    ("centers", "shares", "limit"),
    [
        ([0, 1, 3], [1, 1, 1], None),
        ([0, 0, 1], [1, 1, 1], None),
        ([0, 1, 2], [0.6, 0.7, 0.7], None),
        ([3, 0, 1, 2], [1, 1, 1, 1], ([0, 1, 2, 5], 0, 2)),
        ([0, 1, 2], [0.7, 0.7, 0.7], ([0, 1, 2, 5], 0, 2)),
        ([0, 0, 1, 5], [0.3, 0.3, 0.55, 0.5], ([0, 5], 0, 1)),
        ([0, 3, 5], [0.9, 0.5, 0.2], ([0, 5], 0, 1)),
    ],
)
def test_an_overfilled_flat_is_found_with_its_rank(centers, shares, limit):
    found = Centers(GRAPHIC).violated_rank_limit(np.array(centers), np.array(shares))
    assert described(found) == limit


def test_any_clearly_overfilled_flat_is_noticed():
    instance = line(*range(10), constraint=Graphic(combinations(range(5), 2)))
    random, points = np.random.default_rng(0), np.arange(10)
    flats = [s for size in (3, 4, 5) for s in combinations(range(5), size)]
    inside = np.array([[set(e) <= set(s) for e in combinations(range(5), 2)] for s in flats])
    for _ in range(40):
        shares = random.random(10)
        shares *= 1.03 * ([len(s) - 1 for s in flats] / (inside @ shares)).min()
        if shares.max() <= 1:
            limit = Centers(instance).violated_rank_limit(points, shares)
            assert shares[limit.centers].sum() > limit.count


def test_each_point_joins_the_first_ball_that_it_is_least_outside_of():
    assert cover(line(0, 4, 10, k=2), {0: 0, 2: 3}).solution().balls == ((0, 0), (2, 6))
    assert cover(line(0, 5, 10, k=2), {0: 0, 2: 0}).solution().balls == ((0, 5), (2, 0))


def test_idle_balls_go_and_quotas_are_filled():
    assert cover(line(0, 0, 0, 7, k=3), {0: 0, 1: 0, 3: 0}).solution().balls == ((1, 0), (3, 0))
    twins = cover(line(0, 0, 7, 7, k=4), dict.fromkeys(range(4), 0))
    assert twins.solution().centers == (1, 3)
    assert cover(FAIR, {3: 0, 0: 0}).solution().balls == ((0, 2), (1, 0), (3, 2))


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(3))
def test_a_single_ball_is_moved_to_the_best_center(problem, seed):
    instance = scattered(problem, seed, n=30)
    ball = cover(instance, {1: 0})
    ball.improve(Mock())
    assert ball.size == min(instance.row(center).max() for center in instance.non_loops)


def test_balls_are_moved_until_a_sweep_gains_nothing():
    balls, tick = cover(line(0, 1, 2, 50, 52, 54, 99, k=3), {0: 0, 5: 0, 6: 0}), Mock()
    balls.improve(tick)
    assert balls.solution().balls == ((1, 1), (4, 2), (6, 0))
    assert tick.call_count == 4


def test_the_largest_ball_is_moved_first():
    instance = line(0, 1, 2, 50, 52, 54, groups=list("abcdbe"), quotas=dict.fromkeys("abcde", 1))
    balls = cover(instance, {0: 0, 5: 0})
    balls.improve(Mock())
    assert balls.size == 2 + 2


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_cover_stays_feasible_as_it_improves(problem):
    for instance in (scattered(problem, seed, n=30) for seed in range(5)):
        balls = cover_near(Sites(instance), [0, 1, 2, 3], Mock())
        before = balls.size
        balls.improve(Mock())
        assert check_coverage(instance, balls.solution())
        assert check_feasibility(instance, balls.solution())
        assert balls.solution().cost <= balls.size <= before


def test_spread_points_start_at_the_edge_and_never_repeat():
    assert farthest_first(Sites(line(3, 0, 4, 9, 5, k=1)), 3, Mock()) == [3, 1, 2]
    assert farthest_first(Sites(line(0, 5, 0, 5, k=1)), 3, Mock()) == [1, 0]
    assert cover_near(Sites(FAIR), [4, 0], Mock()).solution().cost == 4


def test_the_farthest_clients_are_peeled_off_one_large_ball():
    sites = Sites(line(*range(21), 50, 90, k=3))
    assert peeled(sites, 21).solution().balls == ((10, 10), (21, 0), (22, 0))


def incumbent(instance, radius, grid):
    return Incumbent(Sites(instance), grid, Solution([(0, radius)]))


def rounded(instance, used):
    best = incumbent(instance, 127, FAST)
    best.try_rounding(fractional(*used), np.arange(instance.n), Mock())
    return best.solution.balls


@pytest.mark.parametrize(
    ("grid", "radius", "cap", "target"),
    [
        (Scale(1, 38, 7, False), 101, 51, 51),
        (Scale(0, 0, 44, False), 2**43 + 0.5, 2**43, 2**43 - 2**12),
        (Scale(0, 20, 44, True), 2**43, 2**43, 2**43),
    ],
)
def test_the_search_must_reach_the_cost_less_the_gap_it_may_leave(grid, radius, cap, target):
    best = incumbent(two_clusters(), radius, grid)
    assert (best.upper, best.cap, best.target) == (Fraction(radius), cap, target)


def test_rounding_takes_the_largest_shares_and_then_the_largest_balls():
    instance = line(0, 20, 100, 120, k=2)
    assert rounded(instance, [(0, 20, 0.4), (1, 20, 0.6), (2, 20, 1)]) == ((1, 20), (2, 20))
    assert rounded(instance, [(0, 0, 0.5), (1, 20, 0.5), (2, 20, 1)]) == ((1, 20), (2, 20))
    assert rounded(instance, [(0, 0, 0.6), (1, 20, 0.5999999), (2, 20, 1)]) == ((1, 20), (2, 20))


def test_a_center_keeps_the_largest_of_its_balls():
    balls = [(0, 0, 1), (2, 0, 1), (2, 60, 1), (2, 10, 1)]
    assert rounded(line(0, 40, 100, k=2), balls) == ((0, 0), (2, 60))


def test_only_a_rounding_that_had_to_be_repaired_is_improved():
    instance = line(0, 20, 40, k=1)
    assert rounded(instance, [(0, 40, 1)]) == ((0, 40),)
    assert rounded(instance, [(0, 39, 1)]) == rounded(instance, [(0, 40, 0.5)]) == ((1, 20),)


def test_a_rounding_of_equal_cost_changes_nothing_and_a_far_cheaper_one_needs_a_new_grid():
    assert rounded(line(0, 127, k=1), [(1, 127, 1)]) == ((0, 127),)
    assert rounded(line(0, 8, k=1), [(1, 8, 1)]) == ((1, 8),)
    with pytest.raises(ScaleOutgrownError):
        rounded(line(0, 7, k=1), [(1, 7, 1)])
