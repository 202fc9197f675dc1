"""The whole search of `certified`: its answers, its effort, its reports and its deadlines."""

import itertools
import logging
import math
import operator
from fractions import Fraction
from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Instance, OracleError, Solution, Stop, check_certificate
from sorverify_oracles import brute, certified
from sorverify_oracles._certified import highs as _highs
from sorverify_oracles._certified import oracle as _certified
from sorverify_oracles._certified import search as _search
from sorverify_oracles._certified.centers import Centers
from sorverify_oracles._certified.oracle import _Bounds
from sorverify_oracles._certified.search import Search
from sorverify_oracles._certified.tree import ProvedBound
from tests.oracles.parts import listed
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line, two_clusters

#: On these the relaxation falls short of the optimum, so the search has to branch.
GAPPED = [("fair", 0), ("fair", 1), ("fair", 22), ("matroid", 16), ("matroid", 22)]


def search_of(instance, balls, stop=None):
    points = np.arange(instance.n)
    return Search(instance, Centers(instance), Solution(balls), points, stop or Stop(), exact=False)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_is_proved_with_few_linear_programs(problem, seed, monkeypatch):
    solve, solves = _highs.LinearProgram.solve, itertools.count()
    monkeypatch.setattr(
        _highs.LinearProgram, "solve", lambda *args: (next(solves), solve(*args))[1]
    )
    instance = scattered(problem, seed, n=24)
    answer = certified(instance)
    assert check_certificate(instance, answer.certificate)
    assert (answer.oracle, answer.exact_lower) == ("certified", answer.exact_upper)
    assert next(solves) <= 25


@pytest.mark.parametrize("decides", [None, operator.eq])
def test_a_float_optimum_is_closed_exactly_only_on_demand(decides):
    instance = Instance.from_points(np.random.default_rng(1).random((13, 2)), k=2)
    answer = certified(instance, Stop(decides=decides))
    assert check_certificate(instance, answer.certificate)
    assert answer.finished
    assert (answer.exact_lower == brute(instance).exact_upper) == bool(decides)


@pytest.mark.parametrize(("problem", "seed"), GAPPED)
def test_at_every_node_the_search_can_prove_the_interval_that_it_reports(problem, seed, caplog):
    def proves(lower, upper):
        assert (search.proved().lower, search.best.exact_cost) == (lower, upper)

    instance = scattered(problem, seed, n=16)
    best = brute(instance).solution
    search = search_of(instance, best, Stop(decides=proves))
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        search.run()
    proved = search.proved()
    assert check_certificate(instance, proved.certificate(search.best))
    assert proved.lower == best.cost
    assert caplog.messages[0] == f"certified: optimum in [0, {best.cost:g}], 1 node(s)"
    assert caplog.messages[-1].endswith(f", {len(proved.proof['nodes'])} node(s)")
    assert len(proved.proof["nodes"]) > 1


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_search_that_is_stopped_has_proved_what_it_last_reported(problem):
    instance = scattered(problem, 1, n=24)
    value = certified(instance).exact_upper
    for share in (0.5, 0.9, 0.99):
        answer = certified(instance, Stop(decides=lambda lower, _, s=share: lower >= s * value))
        assert check_certificate(instance, answer.certificate)
        assert answer.exact_lower >= share * value


@pytest.mark.parametrize(
    ("bound", "waiting", "lower"), [(0, [1], 0), (2, [1], 4), (1, [], 4), (9, [], 8)]
)
def test_the_bound_reported_is_the_least_of_all_open_nodes_in_the_instances_units(
    bound, waiting, lower
):
    search = search_of(line(0, 4, 8, k=1), [(0, 8)], stop := Mock(return_value=False))
    search._open = [(each,) for each in waiting]
    search._report(bound)
    stop.assert_called_once_with(lower, 8)


def test_a_long_node_looks_for_a_better_solution_every_sixteen_rounds_and_at_its_end(monkeypatch):
    node, rounded = Mock(rounds=0, bound=0), []

    def advance(seconds):
        node.rounds += 1
        return node.rounds < 40

    node.advance = advance
    monkeypatch.setattr(_search, "Generation", lambda *_: node)
    search = search_of(line(0, 4, k=1), [(0, 4)])
    search._incumbent.try_rounding = lambda *given: rounded.append((node.rounds, *given))
    search._solve(search._root, search._first_start())
    assert rounded == [(rounds, node.lp, search._tick) for rounds in (16, 32, 40)]
    node.try_equal_weights.assert_called_once()


def test_a_search_that_outgrows_its_grid_goes_on_with_a_new_one():
    bounds = _Bounds(Instance.from_distances([[0, 4, 4], [4, 0, 1], [4, 1, 0]], k=2))
    bounds.narrow(Stop(), exact=False)
    assert bounds.proved.lower == bounds.best.cost == 1


def test_the_first_relaxation_has_the_best_solution_cut_short_and_a_ball_at_each_point():
    instance = line(0, 1, 5, groups=list("aab"), quotas={"a": 1, "b": 0})
    start = search_of(instance, [(1, 4)])._first_start()
    assert (start.bound, listed(start.balls)) == (0, [(1, 3), (0, 0), (1, 0)])
    assert (len(start.duals.points), len(start.duals.weights), start.duals.multipliers) == (
        0,
        0,
        [],
    )


@pytest.mark.parametrize(("solved", "reserve"), [(False, 6), (True, 9)])
def test_time_is_kept_for_the_checker_to_price_every_leaf(solved, reserve, monkeypatch):
    search = search_of(line(0, 4, k=1), [(0, 4)], stop := Mock(seconds_left=reserve + 0.1))
    search._work.pricer.seconds = 3
    if solved:
        monkeypatch.setattr(search, "_solve", Mock(return_value=Mock(bound=4)))
        search.run()
    search._tick()
    stop.seconds_left = reserve
    with pytest.raises(TimeoutError):
        search._tick()


def test_the_first_guess_is_the_better_of_one_ball_and_k_balls_far_apart():
    bounds = _Bounds(line(*range(41), k=2))
    assert bounds.best.balls == ((0, 40),)
    bounds.guess(Stop())
    assert (bounds.best.balls, len(bounds._points)) == (((20, 20),), 12)
    bounds = _Bounds(two_clusters())
    bounds.guess(Stop())
    assert bounds.best.balls == ((0, 2), (5, 2))
    with pytest.raises(TimeoutError):
        bounds.guess(Stop(deadline=0))


@pytest.mark.parametrize(
    ("far", "upper", "gap", "decides", "seconds"),
    [
        (4, 4, 0, None, 0),
        (4, 2**53 - 1, "1e-9", None, math.inf),
        (4, 2**53, "1e-9", None, 10),
        (4.5, 4, "1e-9", None, 0),
        (4, 4.5, "1e-9", None, 0),
        (4.5, 4.5, "1.1e-9", None, 10),
        (4.5, 4.5, "1e-9", operator.eq, 10),
        (4.5, 4.5, "1e-9", operator.lt, 0),
    ],
)
def test_a_narrow_gap_is_closed_for_integers_or_if_the_caller_needs_it(
    far, upper, gap, decides, seconds
):
    bounds = _Bounds(line(0, far, k=1))
    bounds.best = Solution([(0, upper)])
    bounds.proved = ProvedBound(Fraction(upper) * (1 - Fraction(gap)), "")
    assert bounds.seconds_to_close(Stop(decides=decides), spent=1) == seconds


@pytest.mark.parametrize(("gap", "finished"), [("1e-9", True), ("1.1e-9", False)])
def test_an_answer_is_finished_at_a_relative_gap_of_1e_9(gap, finished):
    proved = ProvedBound(4 * (1 - Fraction(gap)), "")
    assert _certified._answer(proved, Solution([(0, 4)])).finished is finished


@pytest.mark.parametrize(
    ("spent", "deadline", "until"), [(2, 999, 112), (30, 999, 160), (2, 105, 105)]
)
def test_closing_gets_ten_seconds_or_as_long_as_the_search_took(
    spent, deadline, until, monkeypatch
):
    clock = itertools.chain([100], itertools.repeat(100 + spent))
    monkeypatch.setattr(_certified, "time", Mock(monotonic=clock.__next__))
    monkeypatch.setattr(_Bounds, "guess", Mock())
    monkeypatch.setattr(_Bounds, "narrow", narrow := Mock())
    certified(line(0.5, *range(13), k=1), Stop(deadline))
    assert [(call.args[0].deadline, call.kwargs["exact"]) for call in narrow.call_args_list] == [
        (deadline, False),
        (until, True),
    ]


def test_ctrl_c_gives_the_interval_so_far_only_if_the_caller_asks(monkeypatch):
    monkeypatch.setattr(_Bounds, "narrow", Mock(side_effect=KeyboardInterrupt))
    assert certified(line(*range(13), k=1), Stop(interruptible=True)).upper == 6
    with pytest.raises(KeyboardInterrupt):
        certified(line(*range(13), k=1))


def test_a_failure_of_the_lp_solver_while_closing_keeps_the_interval_so_far(monkeypatch):
    monkeypatch.setattr(_Bounds, "narrow", Mock(side_effect=[None, OracleError]))
    assert certified(line(*range(13), k=1)).upper == 6
