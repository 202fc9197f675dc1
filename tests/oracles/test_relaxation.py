"""The linear programs of `certified`, on examples whose optimum and duals are known."""

import math
from unittest.mock import Mock

import highspy
import numpy as np
import pytest

from sorverify import Instance, OracleError
from sorverify_oracles._certified.highs import LinearProgram
from sorverify_oracles._certified.relaxation import Duals, Fractional, Relaxation
from sorverify_oracles._certified.sites import Sites
from sorverify_oracles._certified.tree import Limit
from tests.oracles.parts import FAST, WIDE, balls, listed
from tests.support import line

STATUS = highspy.HighsModelStatus


def relaxation(instance, columns, limits=(), grid=FAST):
    return Relaxation(Sites(instance), grid, limits, np.arange(instance.n), columns)


def triangle(a, b, c):
    """Balls of radius a, b and c at the points 3, 4 and 5 each hold two of the points 0, 1, 2."""
    distances = np.full((6, 6), 2.0**69) * (1 - np.eye(6))
    for center, radius in enumerate((a, b, c)):
        for point in (center, (center + 1) % 3):
            distances[3 + center, point] = distances[point, 3 + center] = radius
    return Sites(Instance.from_distances(distances, k=3))


def test_a_program_grows_by_rows_and_columns_in_silence(capfd):
    program = LinearProgram()
    program.add_columns(np.zeros((0, 2)), np.array([2.0, 3.0]), floors=np.array([0.0, 0.25]))
    program.add_rows(np.array([[1, 1], [0, 2]]), np.array([1.0, 0.0]))
    assert [each.tolist() for each in program.solve(60)] == [[0.75, 0.25], [2, 0]]
    program.add_columns(np.array([[2], [0]]), np.array([1.0]))
    assert [each.tolist() for each in program.solve(60)] == [[0, 0.25, 0.375], [0.5, 0]]
    assert capfd.readouterr().out == ""


def test_highs_runs_the_plain_simplex_method_on_one_thread():
    options = LinearProgram()._highs.getOptions()
    assert (options.solver, options.presolve, options.threads) == ("simplex", "off", 1)


def failing(status):
    program = LinearProgram()
    program._highs = Mock(getRunTime=lambda: 2.0, getModelStatus=lambda: status)
    return program


def test_a_time_limit_counts_from_now():
    program = failing(STATUS.kTimeLimit)
    with pytest.raises(TimeoutError):
        program.solve(5.0)
    program._highs.setOptionValue.assert_any_call("time_limit", 7.0)


def test_a_failed_solve_is_tried_afresh_with_each_simplex_method_before_it_is_an_error():
    program, dual, primal = failing(STATUS.kUnknown), 1, 4
    for has_new_rows, first in ((False, primal), (True, dual), (False, primal)):
        program._highs.reset_mock()
        if has_new_rows:
            program.add_rows(np.zeros((1, 0)), np.zeros(1))
        with pytest.raises(OracleError, match="kUnknown"):
            program.solve(math.inf)
        options = [call.args for call in program._highs.setOptionValue.call_args_list]
        tried = [value for name, value in options if name == "simplex_strategy"]
        assert tried == [first, dual, primal]
        assert program._highs.clearSolver.call_count == 3


@pytest.mark.parametrize(
    ("grid", "a", "b", "c"),
    [
        (FAST, 10, 12, 16),
        (WIDE, 10, 12, 16),
        (WIDE, 2**50, 2**50 + 2, 2**50 + 6),
        (WIDE, 2**67, 2**67 + 2**16, 2**16 + 6),
    ],
)
def test_three_overlapping_balls_are_each_used_by_half_and_the_duals_are_exact(grid, a, b, c):
    columns = balls((3, a), (4, b), (5, c), kind=grid.kind)
    lp = Relaxation(triangle(a, b, c), grid, [], np.arange(3), columns).solve(60)
    assert (listed(lp.balls), lp.shares.tolist()) == (listed(columns), pytest.approx([0.5] * 3))
    assert lp.value == (a + b + c) // 2
    assert lp.duals.points.tolist() == [0, 1, 2]
    assert lp.duals.weights.tolist() == [
        (twice << grid.shift) // 2 for twice in (a + c - b, a + b - c, b + c - a)
    ]


@pytest.mark.parametrize("grid", [FAST, WIDE])
def test_a_limit_counts_only_its_own_centers_from_its_length_up(grid):
    instance, own = line(0, 2, 5, k=3), np.array([True, True, False])
    columns = balls((0, 0), (1, 0), (2, 0), (0, 2), (1, 3), (2, 3), kind=grid.kind)

    def solved(limit):
        lp = relaxation(instance, columns, [limit], grid).solve(60)
        return lp.value, lp.duals.multipliers

    assert solved(Limit(own, 0, 3)) == (0, [0])
    assert solved(Limit(own, 2, 1, at_least=True)) == (2, [2 << grid.shift])
    assert solved(Limit(own, 3, 2, at_least=True)) == (6, [3 << grid.shift])
    assert solved(Limit(own, 0, 1))[0] == 2


@pytest.mark.parametrize("grid", [FAST, WIDE])
def test_a_relaxation_without_a_cover_is_worth_twice_the_upper_bound(grid):
    lp = relaxation(line(0, 9, k=1), balls((0, 0), kind=grid.kind), grid=grid).solve(60)
    assert (len(lp.balls), lp.value) == (0, 2 << grid.top)


def test_limits_add_up():
    instance, limits = line(0, 2, k=2), [Limit(np.arange(2) == c, 0, 1) for c in range(2)]
    program = relaxation(instance, balls((0, 0)), limits[:1])
    program.add_limits(limits[1:])
    assert program.limits == limits


def test_absurd_duals_are_scaled_down_before_they_overflow():
    program = relaxation(line(0, k=1), balls((0, 0)))
    program._program = Mock(solve=lambda _: (np.array([0.0, 1.0]), np.array([2.0**60])))
    assert program.solve(60).duals.weights.tolist() == [2**61]


def test_only_a_new_ball_that_undercuts_the_last_prices_is_an_improvement():
    program = relaxation(line(0, 2, 4, k=1), balls((0, 4)))
    program.add_limits([Limit(np.ones(3, dtype=bool), 0, 1)])
    program.solve(60)
    assert not program.add_balls(balls((0, 4)))
    assert not program.add_balls(balls((2, 4), (2, 5), (2, 5)))
    assert program.add_balls(balls((0, 4), (1, 2)))
    assert listed(program.balls) == [(0, 4), (2, 4), (2, 5), (1, 2)]
    assert listed(program.solve(60).balls) == [(1, 2)]


def test_on_a_wide_grid_every_new_ball_counts_as_an_improvement():
    program = relaxation(line(0, 2, 4, k=1), balls((1, 2), kind=object), grid=WIDE)
    program.solve(60)
    assert program.add_balls(balls((0, 4), kind=object))
    assert not program.add_balls(balls((0, 4), kind=object))


def test_the_essentials_are_what_the_optimum_rests_on_and_then_what_nearly_counts():
    # Only point 0 needs the ball (1, 9), and only point 4 the ball (3, 5). Both hold point 2.
    instance = line(0, 9, 17, 22, 27, k=2)
    columns = balls((1, 12), (1, 9), (3, 6), (3, 5), (3, 60))
    program = relaxation(instance, columns)
    weighted = set(program.solve(60).duals.points.tolist())
    program.add_points(np.array([0]))
    program.add_balls(balls((2, 17)))
    points, kept = program.essentials(0, 0)
    assert (set(points.tolist()), sorted(listed(kept))) == (weighted, [(1, 9), (3, 5)])
    points, kept = program.essentials(1, 2)
    assert set(points.tolist()) == weighted | {max({0, 1, 3, 4} - weighted)}
    assert listed(kept)[2:] == [(3, 6), (1, 12)]
    assert program.essentials(2, 0)[0].tolist() == [0, 1, 3, 4]


def test_duals_are_mixed_point_by_point_and_lose_the_negligible_weights():
    mine = Duals(np.array([5, 1, 7]), np.array([4000, 800, 4]), [40, 8, 7])
    theirs = Duals(np.array([1, 2]), np.array([1600, 400]), [80])
    mixed = mine.toward(theirs, 0.25)
    assert (mixed.points.tolist(), mixed.weights.tolist()) == ([1, 2, 5], [1000, 100, 3000])
    assert (mixed.weights.dtype, mixed.multipliers) == (np.int64, [50, 6, 5])
    nothing = Duals(np.zeros(0, int), np.zeros(0, int), [])
    assert not len(nothing.toward(nothing, 0.5).points)


@pytest.mark.parametrize(("share", "whole"), [(1 - 1e-7, True), (2, True), (1 - 1e-5, False)])
def test_a_share_is_whole_up_to_the_lps_tolerance(share, whole):
    assert Fractional(balls((0, 0)), np.array([share]), None, 0).is_whole is whole
