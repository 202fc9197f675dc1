"""Each step of the paper's algorithms, on an example small enough to follow by hand."""

import math

import pytest

from sorverify import EffortLimitError, Graphic, InputError, Instance
from sorverify.model import Trace
from sorverify_solvers import farthest_first
from sorverify_solvers._covering import Neighborhoods, iterative_covering
from sorverify_solvers._exchange import exchange_for
from sorverify_solvers._guess import cheapest_guess, one_pivot_guess, solution_of, try_guess
from sorverify_solvers._intersection import independent_transversal
from sorverify_solvers._matching import fair_exchange
from sorverify_solvers._radius_grid import (
    Accuracy,
    grid_intervals,
    largest_radii,
    radius_profiles,
    short_step,
)
from tests.support import line, two_clusters


def test_a_pivot_removes_the_closed_ball_of_twice_its_radius():
    neighborhoods = Neighborhoods(line(0, 2, 3, 9, k=3))
    assert iterative_covering(neighborhoods, [1, 3, 7], 3) == ([0, 2], [1, 3])
    assert iterative_covering(neighborhoods, [1, 2.5, 7], 3) == ([0, 2, 3], [1, 2.5, 7])
    assert iterative_covering(neighborhoods, [1, 2.5, 7], 2) is None
    assert iterative_covering(neighborhoods, lambda pivot: pivot, 3) == ([0, 1, 3], [0, 1, 3])


def test_point_sets_are_bits_in_the_order_of_the_points_and_their_caches_are_bounded():
    neighborhoods = Neighborhoods(line(*range(80), k=1))
    assert neighborhoods.outside(5, 1) == (1 << 80) - 1 - 0b11111000
    assert 2**25 < neighborhoods.row.cache_info().maxsize * 8 * 80 < 2**26
    assert 2**25 < neighborhoods.outside.cache_info().maxsize * 256 < 2**26


def test_epsilon_goes_to_rounding_but_for_a_sliver():
    assert Accuracy.of(0.5, 2) == Accuracy(widening=2**-30, rounding=63 / 256)
    assert Accuracy.of(3 * 2**-28, 3) == Accuracy(widening=2**-35, rounding=63 * 2**-34)


def test_epsilon_has_a_floor():
    assert Accuracy.of(1e-9, 2).rounding > 0
    with pytest.raises(EffortLimitError, match=r"^epsilon: below 1e-09"):
        Accuracy.of(0.9e-9, 2)
    with pytest.raises(InputError, match=r"^epsilon: must be"):
        Accuracy.of(0, 2)


def test_the_largest_radius_is_a_widened_distance():
    assert largest_radii(line(0, 2, 4, k=1), Accuracy(0.25, 0.5)) == [0, 2.5, 5]


def test_the_other_radii_come_from_the_coarsest_grid_that_loses_little_enough():
    assert [grid_intervals(k, Accuracy(0, 0.3)) for k in (1, 2, 3)] == [1, 4, 7]
    assert list(radius_profiles(8, 2, Accuracy(0, 0.5))) == [(0, 8), (4, 8), (8, 8)]


@pytest.mark.parametrize(("limit", "step"), [(63, 63), (127, 126), (0.1, 51 / 512), (0, 5e-324)])
def test_a_step_keeps_six_bits_and_is_never_zero(limit, step):
    assert short_step(limit) == step


def test_a_guess_must_be_cheaper_than_the_one_to_beat():
    exchange = exchange_for(two_clusters())
    assert try_guess(exchange, [1, 1], below=2.5) == Trace((0, 3), (1, 1), (0, 3))
    assert try_guess(exchange, [1, 1], below=2) is None


def test_the_first_of_the_cheapest_good_guesses_is_kept():
    exchange = exchange_for(two_clusters())
    best = cheapest_guess(exchange, [[0, 0], [5, 5], [1, 2], [2, 1], [9, 9]])
    assert best == Trace((0, 3), (1, 2), (0, 3), guesses=5)
    assert cheapest_guess(exchange, [[0, 0]]) is None


def test_one_pivot_that_reaches_everything_is_always_a_good_guess():
    instance = line(0, 1, 9, groups=list("aab"), quotas={"a": 0, "b": 1})
    assert one_pivot_guess(exchange_for(instance)) == Trace((0,), (9,), (2,))


def test_a_pivot_is_offered_the_nearest_point_of_each_group_with_a_quota():
    instance = line(0, 5, 3, 2, 1, groups=list("cabac"), quotas={"a": 1, "b": 1, "c": 0})
    exchange = exchange_for(instance)
    assert [exchange.offer(0, radius) for radius in (1, 2, 3, 9)] == [(), (3,), (3, 2), (3, 2)]
    assert exchange.assign([(3, 2), (1,)]) == [2, 1]
    assert exchange.assign([(3,), (1,)]) is None


def test_two_pivots_may_be_matched_to_one_point_of_a_group_with_two_seats():
    instance = line(0, 5, groups=list("aa"), quotas={"a": 2})
    assert exchange_for(instance).assign([(0,), (0,)]) == [0, 0]


def test_a_pivot_is_offered_the_greedy_basis_and_ties_go_to_the_first_point():
    edges = [(0, 0), *[(0, 1)] * 900, (1, 2)]
    instance = line(0, *[3, 2, 1] * 300, 5, constraint=Graphic(edges))
    assert exchange_for(instance).offer(0, math.inf) == (3, 901)


def test_the_matching_gives_each_group_seats_of_its_own():
    assert fair_exchange([[0, 1, 2]] * 3 + [[1]], [1, 2, 1]).count(1) == 2
    assert fair_exchange([[0, 1, 2]] * 5, [1, 2, 1]) is None
    assert fair_exchange([[0], []], [2]) is None


def test_the_transversal_displaces_the_choice_that_is_in_the_way():
    allows = Graphic([(0, 1), (1, 2), (2, 3), (1, 2), (3, 4)]).allows
    assert independent_transversal([[0], [1, 4], [2], [3]], allows) == [0, 4, 2, 3]
    assert independent_transversal([[0, 4], [1], [2, 4], [3]], allows) is None


@pytest.mark.parametrize(
    ("to_pivot", "to_center", "radius"), [(2, 50, 50), (2, 3.5, 3.5), (2, 3, 3), (2.5, 50, 3)]
)
def test_a_ball_grows_only_for_its_own_points_that_break_the_triangle_inequality(
    to_pivot, to_center, radius
):
    distances = [[0, 1, to_pivot], [1, 0, to_center], [to_pivot, to_center, 0]]
    instance = Instance.from_distances(distances, groups=list("aba"), quotas={"a": 0, "b": 1})
    trace = Trace(pivots=(0,), radii=(1.0,), exchanges=(1,))
    solution = solution_of(exchange_for(instance), trace)
    assert (solution.balls, solution.trace) == (((1, radius),), trace)


def test_farthest_first_breaks_ties_toward_the_first_point_and_the_first_center():
    assert farthest_first(line(0, *[5, 10] * 450, k=2)).balls == ((0, 5), (2, 0))
    assert farthest_first(line(4, 4, k=2)).balls == ((0, 0), (1, 0))
