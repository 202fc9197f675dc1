import itertools
import math
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from sorverify import (
    InputError,
    Instance,
    Optimum,
    Solution,
    SolverError,
    check_solution,
    optimum,
    solve,
    verify,
)
from sorverify.model import Trace
from sorverify_oracles import brute, certified
from tests.support import line, two_clusters

BEST = [(1, 1), (4, 1)]


def returning(value):
    return lambda instance, epsilon: value


def failed(result):
    return [check.name for check in result.checks if not check]


@pytest.mark.parametrize(
    "value",
    [BEST, Solution(BEST), np.array(BEST, dtype=np.float32), iter(BEST), dict(BEST).items()],
)
def test_any_iterable_of_pairs_is_a_solution(value):
    result = verify(two_clusters(), returning(value))
    assert (result.verdict, result.cost, result.ratio, result.bound) == ("pass", 2, 1, 2.5)


@pytest.mark.parametrize(
    ("value", "checks"),
    [
        ([(1, 1)], ["coverage"]),
        ([(1, 1), (4, 1), (0, 0)], ["feasibility"]),
        ([(2, 100)], ["bound"]),
        ([(1, math.nan), (4, 1)], ["coverage", "feasibility"]),
        (itertools.repeat((0, 500)), ["feasibility"]),
        (None, ["solver"]),
        ([1, 4], ["solver"]),
        ([(1.5, 1)], ["solver"]),
        ([(1, "1")], ["solver"]),
        ([(True, 500)], ["solver"]),
        (dict(BEST), ["solver"]),
    ],
)
def test_each_fault_fails_its_own_check(value, checks):
    result = verify(two_clusters(), returning(value))
    assert not result
    assert (result.verdict, failed(result)) == ("fail", checks)
    assert str(result).endswith("FAIL")


@pytest.mark.parametrize(
    "solver",
    [
        lambda instance, epsilon: 1 / 0,
        lambda instance, epsilon: sys.exit(0),
        lambda instance, epsilon: instance.distances.fill(0),
        lambda instance, epsilon: (1 / 0 for _ in range(1)),
        lambda instance, epsilon: Solution([None]),
    ],
)
def test_a_crash_is_a_failure(solver):
    assert "crashed" in verify(two_clusters(), solver).checks[0].detail
    with pytest.raises(SolverError, match="crashed"):
        solve(two_clusters(), solver)


def test_a_solution_cannot_report_its_own_cost():
    class Modest(Solution):
        exact_cost = Fraction(0)

    assert verify(two_clusters(), returning(Modest([(2, 100)]))).verdict == "fail"


def test_epsilon_and_ratio_are_read_as_the_decimals_typed():
    instance = line(0, 10, 20, k=1)
    assert check_solution(instance, [(1, 23)], 0.3)
    assert check_solution(instance, [(1, 23)], ratio=2.3)
    assert not check_solution(instance, [(1, math.nextafter(23, 24))], 0.3)


def test_constrained_problems_claim_three_plus_epsilon():
    instance = line(0, 10, 20, groups=[0, 0, 0], quotas={0: 1})
    assert check_solution(instance, [(1, 35)])
    assert not check_solution(instance, [(1, 36)])


def test_an_optimum_of_zero_demands_a_cost_of_zero():
    result = check_solution(line(0, 0, k=1), [(0, 5e-324)])
    assert (result.verdict, result.ratio, result.to_dict()["ratio"]) == ("fail", math.inf, None)


def test_a_pass_without_a_claimed_ratio_says_so():
    result = verify(two_clusters(), "one-ball", ratio=math.inf)
    assert result
    assert "feasibility only" in str(result)


def test_an_undecided_interval_is_tightened():
    instance = line(0, 0.1, 0.7, 5, 5.3, k=2)
    best = brute(instance).solution
    assert optimum(instance, "ilp").exact_lower < best.exact_cost
    assert check_solution(instance, best, oracle="ilp", ratio=1)


def test_an_oracle_that_ran_out_of_time_gives_no_verdict():
    def stopped(instance, stop):
        return Optimum(Fraction(0), Solution(BEST), finished=False)

    assert verify(two_clusters(), oracle=stopped).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("oracle", "message"),
    [
        (lambda instance, stop: 1 / 0, "crashed"),
        (lambda instance, stop: 2.0, "not an Optimum"),
        (lambda instance, stop: Optimum(math.nan, Solution(BEST)), "malformed"),
        (lambda instance, stop: Optimum(Fraction(2), None), "malformed"),
        (lambda instance, stop: Optimum(Fraction(0), Solution([(0, 0)])), "gave no solution"),
        (
            lambda instance, stop: Optimum(Fraction(0), Solution((p, 0) for p in range(6))),
            "at most",
        ),
        (lambda instance, stop: Optimum(Fraction(3), Solution(BEST)), "above its own"),
        (lambda instance, stop: Optimum(Fraction(100), Solution([(2, 100)])), "is wrong"),
    ],
)
def test_a_faulty_oracle_neither_passes_nor_blames_the_solver(oracle, message):
    result = verify(two_clusters(), oracle=oracle)
    assert result.verdict == "inconclusive"
    assert message in result.checks[-1].detail


def test_an_oracle_cannot_call_itself_certified():
    assert not optimum(two_clusters(), lambda i, stop: replace(brute(i), certified=True)).certified


def test_only_the_bound_that_the_certificate_proves_is_certified():
    def overstating(instance, stop):
        answer = certified(instance)
        return replace(answer, certificate={**answer.certificate, "lower": "1"})

    assert optimum(two_clusters(), certified).certified
    assert not optimum(two_clusters(), overstating).certified


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"certificate": {"format": "other"}}, "format: expected"),
        ({"certificate": certified(line(0, 9, k=1)).certificate}, "in no ball"),
        ({"exact_lower": Fraction(3), "solution": Solution([(2, 100)])}, "cost less"),
    ],
)
def test_an_oracle_that_its_certificate_does_not_bear_out_gives_no_verdict(change, message):
    result = verify(two_clusters(), oracle=lambda i, stop: replace(certified(i), **change))
    assert result.verdict == "inconclusive"
    assert message in result.checks[-1].detail


def test_broken_triangles_warn_and_closure_restores_the_blame():
    broken = Instance.from_distances([[0, 1, 9], [1, 0, 1], [9, 1, 0]], k=1)
    result = check_solution(broken, [(0, 9)])
    assert result.verdict == "inconclusive"
    assert "d(0, 2) = 9 > 1 + 1" in result.warnings[0]
    closed = check_solution(broken.closure(), [(0, 9)])
    assert (closed.verdict, closed.warnings) == ("fail", ())


@pytest.mark.parametrize(
    "options",
    [
        {"ratio": 0.5},
        {"ratio": math.nan},
        {"tolerance": -1},
        {"tolerance": math.inf},
        {"time_limit": 0},
        {"oracle": "ilpp"},
        {"solver": "ftp"},
        {"solver": 3},
    ],
)
def test_bad_arguments_are_bad_input(options):
    with pytest.raises(InputError):
        verify(two_clusters(), **options)


@pytest.mark.parametrize(
    ("instance", "array"),
    [
        (Instance.from_distances(two_clusters().distances, k=2), "distances"),
        (two_clusters(), "distances"),
        (two_clusters(), "points"),
    ],
)
def test_a_write_that_numpy_lets_through_is_a_failure(instance, array):
    def solver(instance, epsilon):
        np.minimum.at(getattr(instance, array).ravel(), np.arange(6), 0.0)
        return [(0, 0)]

    assert failed(verify(instance, solver)) == ["solver"]


def test_a_nonsensical_trace_is_no_fault_of_the_solution():
    assert verify(two_clusters(), returning(Solution(BEST, Trace((), (), (), math.inf))))


def test_an_oracle_may_answer_in_numpy_numbers_and_plain_lists():
    for lower in (np.int64(2), np.float32(2)):
        assert verify(two_clusters(), epsilon=1 / 3, oracle=lambda *_, x=lower: Optimum(x, BEST))


def test_no_solver_is_blamed_before_the_triangle_inequality_is_checked():
    instance = Instance.from_distances(two_clusters().distances, k=2)
    options = {"oracle": lambda instance, stop: brute(instance)}
    assert check_solution(instance, [(2, 100)], **options, time_limit=60).verdict == "fail"
    hurried = check_solution(instance, [(2, 100)], **options, time_limit=1e-9)
    assert hurried.verdict == "inconclusive"
    assert "time ran out" in hurried.checks[-1].detail


def test_distances_that_underflow_at_a_pole_blame_no_solver():
    points = [[90, 2e-130 + j * 1e-144] for j in range(3)]
    assert verify(Instance.from_points(points, "haversine", k=1)).verdict != "fail"
