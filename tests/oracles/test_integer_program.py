"""The parts of `ilp`: its variables and rows, how far it trusts the MILP solver, and PuLP."""

import logging
import math
from fractions import Fraction
from types import SimpleNamespace
from unittest.mock import Mock

import pulp
import pytest

from sorverify import Graphic, OracleError, Solution, Stop
from sorverify.check import check_coverage, check_feasibility
from sorverify.model import Ball
from sorverify_oracles import brute, ilp, ilp_cbc
from sorverify_oracles._ilp import oracle as _ilp
from sorverify_oracles._ilp import pulp_versions as _pulp
from sorverify_oracles._ilp.ball_program import (
    BallProgram,
    center_classes,
    first_rank_rows,
    grown_balls,
    violated_rank_row,
)
from tests.oracles.parts import FAIR, GRAPHIC
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line, two_clusters


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("n", [7, 15])
def test_ilp_finds_the_integer_optimum_exactly(problem, n):
    instance = scattered(problem, 1, n)
    answer = ilp(instance)
    assert answer.exact_lower == answer.exact_upper == brute(instance).exact_upper
    assert (answer.oracle, answer.finished) == ("ilp", True)
    assert check_coverage(instance, answer.solution)
    assert check_feasibility(instance, answer.solution)


def test_a_circuit_of_three_centers_is_cut_off_by_a_new_row():
    edges = [(0, 1), (1, 2), (2, 0), (2, 3)]
    assert ilp(line(0, 10, 30, 31, constraint=Graphic(edges))).solution.cost == 1


def test_only_the_cheapest_ball_of_a_class_for_each_maximal_set_is_a_variable():
    program = BallProgram(line(0, 1, 2, 2, 9, k=2), [0, 1, 2, 3], [0] * 5, upper=1)
    assert program.balls == [(2, 0), (0, 0), (1, 0), (1, 1)]
    assert program.covering_rows == [[1, 3], [2, 3], [0, 3], [0, 3]]
    assert BallProgram(line(0, 1, 2, k=2), [0, 2], [0, 1, 1], upper=2).balls == [
        *[(0, 0), (0, 2)],
        *[(2, 0), (1, 1)],
    ]


def test_only_the_packing_rows_that_can_bind_are_kept():
    program = BallProgram(line(0, 1, 5, k=2), [0, 1, 2], [0, 1, 2], upper=1)
    assert program.balls == [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)]
    rank_rows = [(frozenset({0, 2}), 2), (frozenset({1}), 2)]
    assert program.packing_rows(rank_rows) == [([0, 1], 1), ([2, 3], 1), ([0, 1, 4], 2)]


def test_centers_are_in_one_class_if_they_are_parallel_or_of_one_group():
    assert center_classes(GRAPHIC) == [0, 1, 2, 3, -1, 0]
    assert center_classes(FAIR) == [0, 1, 1, 1, 2, 0]


def test_the_first_rank_rows_are_those_of_the_classes_and_of_the_whole():
    assert first_rank_rows(FAIR, center_classes(FAIR)) == [({0, 5}, 1), ({1, 2, 3}, 2)]
    classes = [({0, 5}, 1), ({1}, 1), ({2}, 1), ({3}, 1)]
    assert first_rank_rows(GRAPHIC, center_classes(GRAPHIC)) == [*classes, ({0, 1, 2, 3, 5}, 3)]


def test_dependent_centers_give_the_row_of_their_circuits_closure():
    assert violated_rank_row(GRAPHIC, [0, 1, 2, 3]) == ({0, 1, 2, 5}, 2)


@pytest.mark.parametrize(
    ("value", "radii", "exponent", "trusted"),
    [
        (9, [3, 6], 4, 9),
        (9, [3, 6], 35, 6),
        (9, [1.5, 0.25], 34, 7),
        (0, [0], 4, 0),
        (5, [0, 0], 34, 3),
        (1, [0.5], 40, 0),
    ],
)
def test_the_milp_value_is_lowered_by_a_slack_and_raised_to_a_possible_cost(
    value, radii, exponent, trusted
):
    assert _ilp._distrusted(Fraction(value), list(map(Fraction, radii)), exponent) == trusted


def test_a_repair_grows_the_nearest_ball_drops_idle_ones_and_fills_quotas():
    repaired = grown_balls(FAIR, [Ball(0, 5), Ball(1, 0), Ball(3, 0)])[0]
    assert repaired.balls == ((0, 2), (3, 2), (1, 0))
    assert grown_balls(two_clusters(), [Ball(0, 5), Ball(1, 0)])[0].balls == ((0, 102),)


@pytest.mark.parametrize(
    ("oracle", "name", "backend"), [(ilp, "ilp", "highs"), (ilp_cbc, "ilp-cbc", "cbc")]
)
def test_the_milp_solver_gets_scaled_costs_and_the_time_left(
    oracle, name, backend, monkeypatch, caplog
):
    calls = []
    monkeypatch.setattr(_pulp, "minimize", lambda *arguments: calls.append(arguments))
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        answer = oracle(line(0, 3, k=1), SimpleNamespace(deadline=99, seconds_left=7))
    assert calls == [
        ([0, 0, 3 * 2**18], [[0, 2], [1, 2]], [([0, 2], 1), ([0, 2, 1], 1)], backend, 7)
    ]
    assert (answer.oracle, answer.lower, answer.upper, answer.finished) == (name, 0, 3, False)
    assert caplog.messages == [f"{name}: optimum in [0, 3], 2 rows"]


def test_the_milp_solver_is_not_started_without_need_or_time(monkeypatch):
    monkeypatch.setattr(_pulp, "minimize", Mock(side_effect=AssertionError))
    assert ilp(line(5, 5, k=1)).solution == Solution([(0, 0)])
    stop = SimpleNamespace(deadline=99, seconds_left=7)
    monkeypatch.setattr(
        BallProgram, "packing_rows", lambda *_: setattr(stop, "seconds_left", 0) or []
    )
    assert not ilp(two_clusters(), stop).finished
    late = ilp(two_clusters(), Stop(deadline=0))
    assert (late.oracle, late.lower, late.upper, late.finished) == ("ilp", 0, 102, False)


def test_a_lower_bound_above_a_known_solution_is_noticed(monkeypatch):
    monkeypatch.setattr(_ilp, "_distrusted", lambda value, *_: value + 1)
    with pytest.raises(OracleError, match="optimal that is not"):
        ilp(two_clusters())


@pytest.mark.parametrize("backend", ["highs", "cbc"])
def test_variables_are_whole_and_both_kinds_of_row_bind(backend, capfd):
    triangle = [[0, 1], [1, 2], [0, 2]]
    assert _pulp.minimize([2, 2.5, 3], triangle, [], backend, math.inf) == [0, 1]
    assert _pulp.minimize([2, 2.5, 3], triangle, [([0, 1], 1)], backend, 60) == [0, 2]
    assert _pulp.minimize([-2, -1, 1], [], [([0, 1, 2], 2)], backend, 60) == [0, 1]
    assert _pulp.minimize([2, 2.5, 3], triangle, [([0, 1, 2], 1)], backend, 60) is None
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(("seconds", "limit"), [(math.inf, None), (5, 5), (0, 0.01)])
@pytest.mark.parametrize(
    ("backend", "solver", "cautions"),
    [
        ("highs", "HiGHS", {"presolve": "off", "threads": 1}),
        (
            "cbc",
            "COIN_CMD",
            {"options": ["preprocess off", "integerTolerance 1e-9", "increment 0"]},
        ),
    ],
)
def test_the_milp_solver_runs_with_no_gap_and_no_presolve(
    backend, solver, cautions, seconds, limit, monkeypatch
):
    options = {}

    def missing(**given):
        options.update(given)
        raise pulp.PulpSolverError("not installed")

    monkeypatch.setattr(pulp, solver, missing)
    with pytest.raises(OracleError, match=f"PuLP could not run {backend}: not installed"):
        _pulp.minimize([1], [[0]], [], backend, seconds)
    options.pop("path", None)
    assert options == {"msg": False, "gapRel": 0, "gapAbs": 0, "timeLimit": limit, **cautions}


def test_an_error_in_the_solvers_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(pulp.LpProblem, "solve", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        _pulp.minimize([1], [[0]], [], "highs", 60)


@pytest.mark.parametrize(
    ("status", "has_solution", "proved"),
    [("optimal", True, True), ("gap", True, True), ("gap", False, False), ("time", True, False)],
)
def test_under_pulp_4_only_a_closed_gap_with_a_solution_is_optimal(
    status, has_solution, proved, monkeypatch
):
    statuses = SimpleNamespace(Optimal="optimal", GapLimit="gap")
    monkeypatch.setattr(_pulp, "_PULP_4", True)
    monkeypatch.setattr(pulp, "LpSolveStatus", statuses, raising=False)
    returned = SimpleNamespace(status=status, has_solution=has_solution)
    assert _pulp._proved_optimal(None, returned) is proved


@pytest.mark.parametrize(
    ("status", "found", "proved"), [(1, 1, True), (1, 2, False), (0, 1, False)]
)
def test_under_pulp_3_both_statuses_must_say_optimal(status, found, proved, monkeypatch):
    monkeypatch.setattr(_pulp, "_PULP_4", False)
    monkeypatch.setattr(_pulp, "pulp", SimpleNamespace(LpStatusOptimal=1, LpSolutionOptimal=1))
    assert _pulp._proved_optimal(SimpleNamespace(sol_status=found), status) is proved


def test_highs_is_told_to_stop_once_nobody_waits_for_it(monkeypatch):
    monkeypatch.setattr(pulp, "HiGHS", Mock())
    problem, event = Mock(), Mock()

    def interrupted(solver):
        solver.callSolver(problem)
        raise KeyboardInterrupt

    problem.solve = interrupted
    with pytest.raises(KeyboardInterrupt):
        _pulp._solve_with_highs(problem, None)
    problem.solverModel.cbMipInterrupt.subscribe.call_args.args[0](event)
    event.interrupt.assert_called_once_with(True)


def test_a_milp_answer_dearer_than_a_known_solution_is_noticed_at_once(monkeypatch):
    monkeypatch.setattr(_ilp, "_distrusted", None)
    monkeypatch.setattr(_pulp, "minimize", lambda costs, *_: [j for j, c in enumerate(costs) if c])
    with pytest.raises(OracleError, match="optimal that is not"):
        ilp(line(3, 0, 5, k=1))
