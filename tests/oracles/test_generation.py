"""One node of `certified`: which rows and balls it adds, when it proves, and when it stops."""

from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Graphic, Solution
from sorverify_oracles._certified import uncovered as _uncovered
from sorverify_oracles._certified.generation import Generation, Start, Workspace
from sorverify_oracles._certified.incumbent import Incumbent
from sorverify_oracles._certified.pricing import Pricer
from sorverify_oracles._certified.relaxation import Duals
from sorverify_oracles._certified.scale import ScaleOutgrownError
from sorverify_oracles._certified.sites import Sites
from sorverify_oracles._certified.tree import Limit, Node
from sorverify_oracles._certified.uncovered import worst_uncovered
from tests.oracles.parts import FAST, WIDE, balls, fractional, listed
from tests.support import line, two_clusters

STEP = 1 << FAST.shift
NO_DUALS = Duals(np.zeros(0, int), np.zeros(0, int), [])


def generation(instance, points, columns, *, path=(), bound=0, cost=100, grid=FAST):
    sites = Sites(instance)
    incumbent = Incumbent(sites, grid, Solution([(0, cost)]))
    pricer = Pricer(sites, grid, Mock())
    work = Workspace(sites, grid, incumbent, pricer, sites.centers.first_rank_limits())
    start = Start(bound, np.array(points), balls(*columns, kind=grid.kind), NO_DUALS)
    return Generation(work, Node(path), start)


def finished(node):
    while node.advance(60):
        pass
    return node


@pytest.mark.parametrize("grid", [FAST, WIDE])
def test_rows_and_balls_are_added_until_the_bound_is_the_relaxations_value(grid):
    node = finished(generation(two_clusters(), [0], [(0, 0), (3, 100)], grid=grid))
    assert (node.bound, node.lp.value) == (2, 2)
    assert sorted(listed(node.lp.balls)) == [(1, 1), (4, 1)]
    assert node._node.proof.bound == 2


def test_a_broken_rank_limit_is_added_for_the_whole_tree():
    instance = line(0, 9, 50, 50, constraint=Graphic([(0, 1), (0, 1), (1, 2), (2, 3)]))
    node = finished(generation(instance, range(4), [(0, 0), (1, 0), (2, 0)]))
    assert node.bound == 9
    assert [(e.centers.sum(), e.count) for e in node._work.rank_limits] == [(4, 3), (2, 1)]


def test_a_new_point_between_the_steps_calls_for_a_new_grid():
    with pytest.raises(ScaleOutgrownError):
        generation(line(0, 0.5, k=1), [0], [(0, 0)]).advance(60)


def test_a_child_inherits_the_bound_and_the_duals_with_zero_for_its_new_limit():
    path = (Limit(np.ones(6, dtype=bool), 5, 1, at_least=True),)
    node = finished(generation(two_clusters(), range(6), [(0, 5), (3, 2)], path=path))
    start, (own, rank) = node.bequest(), node.lp.duals.multipliers
    assert (start.bound, start.duals.multipliers) == (6, [own, 0, rank])
    assert len(node._node.proof.multipliers) == 1
    assert start.duals.points is node.lp.duals.points
    assert start.duals.weights is node.lp.duals.weights
    assert set(listed(node.lp.balls)) <= set(listed(start.balls))
    assert start.points.tolist() == list(range(6))


def test_balls_as_long_as_the_best_solution_are_dropped():
    node = generation(line(0, 5, k=1), [0, 1], [(0, 5), (1, 100)])
    assert listed(node._relaxation.balls) == [(0, 5)]
    node._work.incumbent.too_long = 5
    assert not len(node._solve(60).balls)


def test_equal_weights_on_far_points_give_a_bound_before_any_lp():
    node = generation(line(0, 100, 200, k=1), range(3), [])
    node.try_equal_weights()
    assert node.rounds == 0
    assert 50 < node.bound == node._node.proof.bound <= 100


@pytest.mark.parametrize("block", [1, 12, 1000])
def test_the_points_added_lack_most_cover_and_lie_far_apart(block, monkeypatch):
    monkeypatch.setattr(_uncovered, "ENTRIES_PER_BLOCK", block)

    def added(positions, *used, known=(0,)):
        return worst_uncovered(Sites(line(*positions, k=1)), FAST, fractional(*used), list(known))

    assert added([0, 2, 3, 9, 9], (0, 2, 1)) == [3, 2]
    assert added([0, 2, 3, 9, 9], (0, 2, 1), known=[3, 4]) == [2]
    assert added([0, 2, 2.5, 2.75], (0, 2, 1)) == [3, 2]
    assert added([0, 20, -12], (0, 0, 0.25), (0, 19, 0.25), (0, 1, 0.5)) == [2, 1]
    assert added([0, 20, -12], (0, 0, 0.5), (0, 12, 0.5)) == [1, 2]
    assert added([0, 5], (0, 5, 1 - 1e-7), (0, 0, 1e-7)) == []
    assert 1 < len(added(range(40), (0, 0, 1))) < 39
