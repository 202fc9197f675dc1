from dataclasses import replace

import pytest

import sorverify
from sorverify import Solution, Verdict
from sorverify._proofs.worlds import printed_algorithm as printed
from sorverify._proofs.worlds import success_rate
from sorverify._proofs.worlds.printed_algorithm import OVERLAPPING_BALLS, POINT_OUTSIDE, demonstrate
from sorverify._proofs.worlds.success_rate import promised_rate, rate_interval
from sorverify_solvers import one_ball


def test_the_printed_algorithm_shows_both_defects():
    first = demonstrate(OVERLAPPING_BALLS, printed.broken_axiom)
    second = demonstrate(POINT_OUTSIDE, printed.missed_points)
    assert first.verdict is second.verdict is Verdict.PASS
    assert "[1] and [0, 2] are independent" in first.detail
    assert "with [2, 3], one of 2 maximum sets, point 0 is in no ball" in second.detail


def test_a_defect_that_does_not_show_is_not_reported():
    assert demonstrate(POINT_OUTSIDE, printed.broken_axiom).verdict is Verdict.FAIL
    assert demonstrate(OVERLAPPING_BALLS, printed.missed_points).verdict is Verdict.FAIL


def test_the_paper_is_not_blamed_for_a_wrong_guess():
    case = replace(OVERLAPPING_BALLS, optimal=Solution([(1, 1), (2, 2.5)]))
    finding = demonstrate(case, printed.broken_axiom)
    assert (finding.verdict, "no optimal solution" in finding.detail) == (Verdict.FAIL, True)


@pytest.mark.parametrize("outputs", [[], [Solution([(2, 0)])]])
def test_a_repair_that_does_not_work_is_noticed(monkeypatch, outputs):
    monkeypatch.setattr(printed._Printed, "repaired_outputs", lambda _: outputs)
    assert demonstrate(POINT_OUTSIDE, printed.missed_points).verdict is Verdict.FAIL


def test_the_promised_rate_is_that_of_theorem_1():
    assert promised_rate(n=10, k=3, grid_epsilon=0.5) == pytest.approx(0.25 / 4 / 100 / 27)


def test_the_interval_is_clopper_and_pearsons():
    assert rate_interval(0, 100) == pytest.approx((0, 1 - 0.001**0.01))
    assert rate_interval(100, 100) == pytest.approx((0.001**0.01, 1))


@pytest.mark.parametrize(
    ("successes", "verdict"), [(0, "fail"), (17, "inconclusive"), (60, "pass")]
)
def test_the_rate_decides_only_outside_its_interval(monkeypatch, successes, verdict):
    monkeypatch.setattr(success_rate, "_successes", lambda *_: successes)
    assert sorverify.prove(only="random-sor").verdict == verdict


def test_the_single_ball_of_a_failed_round_is_no_success(monkeypatch):
    monkeypatch.setattr(success_rate, "find_solver", lambda _: lambda i, e, **_: one_ball(i, e))
    (found,) = sorverify.prove(tier="quick", only="random-sor").obligations
    assert found["figures"]["rates"][0]["successes"] == 0
    assert found["verdict"] != "pass"
