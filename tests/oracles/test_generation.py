"""One node of `certified`: which rows and balls it adds, when it proves, and when it stops."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Graphic, Solution
from sorverify_oracles._certified import generation as _generation
from sorverify_oracles._certified.centers import Centers
from sorverify_oracles._certified.generation import Generation, Start, Workspace, _worst_uncovered
from sorverify_oracles._certified.incumbent import Incumbent
from sorverify_oracles._certified.pricing import Pricer, Pricing
from sorverify_oracles._certified.relaxation import Duals, Fractional
from sorverify_oracles._certified.scale import ScaleOutgrownError
from sorverify_oracles._certified.tree import Limit, Node
from tests.oracles.parts import FAST, WIDE, balls, fractional, listed
from tests.support import line, two_clusters

STEP = 1 << FAST.shift
NO_DUALS = Duals(np.zeros(0, int), np.zeros(0, int), [])


def generation(instance, points, columns, *, path=(), bound=0, cost=100, grid=FAST):
    centers = Centers(instance)
    incumbent = Incumbent(instance, centers, grid, Solution([(0, cost)]))
    pricer = Pricer(instance.metric, centers, grid, Mock())
    work = Workspace(instance, centers, grid, incumbent, pricer, centers.first_rank_limits())
    start = Start(bound, np.array(points), balls(*columns, kind=grid.kind), NO_DUALS)
    return Generation(work, Node(path), start)


def finished(node):
    while node.advance(60):
        pass
    return node


def scripted(*, value=50, estimate=20, proved=20, used=1, share=1.0, rows=False, grid=FAST):
    """A node of bound 10 and target 100, whose LP and shortlist always give the same answers."""
    node = generation(two_clusters(), [0], [], bound=10, grid=grid)
    duals = Duals(np.array([0]), np.array([1000]), [0])
    lp = Fractional(balls(*[(0, 1)] * used), np.full(used, share), duals, value)
    node._relaxation = Mock(solve=Mock(return_value=lp), balls=[], limits=[], points=np.arange(2))
    node._add_rows = Mock(return_value=rows)

    def price(duals, limits, depth, cap, also):
        return Pricing(balls(), (proved if also is None else estimate) << grid.shift, also is None)

    node._work = replace(node._work, pricer=Mock(price=Mock(side_effect=price)))
    return node


def priced(node):
    """For each pricing so far: the first weight, and whether every center was priced."""
    calls = node._work.pricer.price.call_args_list
    return [(call.args[0].weights[0], call.args[4] is None) for call in calls]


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


def test_a_relaxation_without_a_cover_asks_for_no_rows():
    node = generation(two_clusters(), [0], [])
    node._solve(60)
    assert not node._add_rows()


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
    node._work.incumbent.cap = 5
    assert not len(node._solve(60).balls)


@pytest.mark.parametrize(("spare", "sizes"), [(1, [(2, 14), (12, 24)]), (8, [(9, 18), (23, 46)])])
def test_a_full_relaxation_is_thinned_and_keeps_more_each_time(spare, sizes, monkeypatch):
    monkeypatch.setattr(_generation, "_MAX_BALLS", 4)
    monkeypatch.setattr(_generation, "_SPARE_BALLS", spare)
    monkeypatch.setattr(_generation, "_SPARE_POINTS", 0)
    node = generation(line(0, 5, 5, 5, k=1), range(4), [(0, n) for n in range(5, 9)])
    node._solve(60)
    assert len(node._relaxation.balls) == 4
    for size in sizes:
        node._relaxation.add_balls(balls(*((1, n) for n in range(6, 50))))
        assert node._solve(60).value == 5
        assert (len(node._relaxation.balls), node._max_balls) == size


def test_equal_weights_on_far_points_give_a_bound_before_any_lp():
    node = generation(line(0, 100, 200, k=1), range(3), [])
    node.try_equal_weights()
    assert node.rounds == 0
    assert 50 < node.bound == node._node.proof.bound <= 100


def test_an_estimate_is_proved_every_twelve_rounds_and_later_more_rarely():
    node, rounds = scripted(rows=True, proved=10), []
    for _ in range(100):
        node._work.pricer.price.reset_mock()
        assert node.advance(60)
        rounds += [node.rounds] * sum(complete for _, complete in priced(node))
    assert rounds == [12, 24, 36, 48, 60, 75, 93]


@pytest.mark.parametrize(
    ("script", "goes_on", "bound"),
    [
        ({"estimate": 99, "proved": 99}, True, 10),
        ({"estimate": 100, "proved": 100}, False, 100),
        ({"estimate": 100, "proved": 50}, True, 50),
        ({"estimate": 100, "proved": 51}, False, 51),
        ({"estimate": 100, "proved": 51, "rows": True}, True, 51),
        ({"estimate": 100, "proved": 100, "rows": True}, False, 100),
    ],
)
def test_an_estimate_that_would_close_the_node_is_proved_at_once(script, goes_on, bound):
    node = scripted(**script)
    assert (node.advance(60), node.bound) == (goes_on, bound)


def test_no_rows_are_sought_once_the_relaxation_reaches_the_target():
    for value, sought in ((99, True), (100, False)):
        node = scripted(value=value)
        node.advance(60)
        assert node._add_rows.called == sought


@pytest.mark.parametrize(
    ("script", "split"),
    [
        ({"used": 15, "share": 0.5}, True),
        ({"used": 14, "share": 0.5}, False),
        ({"used": 15, "share": 1.0}, False),
        ({"used": 15, "share": 0.5, "value": 100}, False),
    ],
)
def test_a_scattered_optimum_is_split_in_the_fifth_round_with_its_bound_proved(script, split):
    node = scripted(**script)
    assert [node.advance(60) for _ in range(5)] == [True] * 4 + [not split]
    assert node.bound == (20 if split else 10)


@pytest.mark.parametrize(
    ("script", "pricings"),
    [
        ({}, [(400, False), (1000, False), (1000, True)]),
        ({"rows": True}, [(400, False), (1000, False)]),
        ({"value": 10}, [(1000, False), (1000, True)]),
        ({"grid": WIDE}, [(1000, False), (1000, True)]),
    ],
)
def test_every_center_is_priced_only_when_nothing_else_helps(script, pricings):
    node = scripted(**script)
    node._relaxation.add_balls.return_value = False
    assert node.advance(60) == ("rows" in script)
    assert priced(node) == pricings


def test_the_weighted_points_and_the_centers_in_use_are_priced_beside_the_shortlist():
    node = scripted()
    node.advance(60)
    assert node._work.pricer.price.call_args.args[4].tolist() == [0, 0]


def test_the_anchor_is_the_first_of_the_best_duals():
    node = scripted()
    node.advance(60)
    node.advance(60)
    node.advance(60)
    assert priced(node) == [(400, False), (640, False), (640, False)]


@pytest.mark.parametrize("block", [1, 12, 1000])
def test_the_points_added_lack_most_cover_and_lie_far_apart(block, monkeypatch):
    monkeypatch.setattr(_generation, "ENTRIES_PER_BLOCK", block)

    def added(positions, *used, known=(0,)):
        return _worst_uncovered(line(*positions, k=1).metric, FAST, fractional(*used), list(known))

    assert added([0, 2, 3, 9, 9], (0, 2, 1)) == [3, 2]
    assert added([0, 2, 3, 9, 9], (0, 2, 1), known=[3, 4]) == [2]
    assert added([0, 2, 2.5, 2.75], (0, 2, 1)) == [3, 2]
    assert added([0, 20, -12], (0, 0, 0.25), (0, 19, 0.25), (0, 1, 0.5)) == [2, 1]
    assert added([0, 20, -12], (0, 0, 0.5), (0, 12, 0.5)) == [1, 2]
    assert added([0, 5], (0, 5, 1 - 1e-7), (0, 0, 1e-7)) == []
    assert len(added(range(40), (0, 0, 1))) == 15
