"""The regression gate."""

import json
import math

import pytest

from sorverify import InputError, compare
from tests.campaign.support import made_up, stored
from tests.support import SAMPLES

PASS = made_up()
TIMED_OUT = made_up(verdict="inconclusive", check="solver", cost=None)
OVER = made_up(check="bound", cost=9.0)
UNCOVERED = made_up(check="coverage", cost=1.0)


@pytest.fixture
def compared(tmp_path):
    def run(old, new, **options):
        return compare(stored(tmp_path / "old", *old), stored(tmp_path / "new", *new), **options)

    return run


def kinds(changes):
    return [change.kind for change in changes]


def test_the_first_version_of_the_format_opens():
    assert compare(SAMPLES / "run-v2.json", SAMPLES / "run-v2.json").matched == 35
    result = compare(SAMPLES / "run-v1.json", SAMPLES / "run-v1.json")
    assert (result.verdict, result.matched) == ("pass", 2)


@pytest.mark.parametrize(
    ("better", "worse", "kind"),
    [
        (PASS, OVER, "verdict"),
        (PASS, UNCOVERED, "verdict"),
        (PASS, TIMED_OUT, "verdict"),
        (TIMED_OUT, UNCOVERED, "verdict"),
        (OVER, UNCOVERED, "feasibility"),
        (PASS, made_up(cost=2.00000001), "cost"),
        (made_up(cost=0.0), made_up(cost=5e-324), "cost"),
        (OVER, made_up(check="bound", cost=10.0), "cost"),
        (OVER, made_up(check="bound", cost=None), "cost"),
    ],
)
def test_a_regression_is_an_improvement_the_other_way_round(compared, better, worse, kind):
    same = made_up(content="same")
    forward = compared([better, same], [worse, same])
    backward = compared([worse, same], [better, same])
    assert (forward.verdict, kinds(forward.regressions)) == ("fail", [kind])
    assert (backward.verdict, kinds(backward.improvements)) == ("pass", [kind])
    assert not forward.improvements


def test_a_looser_claim_does_not_hide_a_higher_cost(compared):
    assert kinds(compared([OVER], [made_up(cost=10.0, bound=100.0)]).regressions) == ["cost"]


@pytest.mark.parametrize("other", [{"content": "0"}, {"solver": "other"}, {"epsilon": 0.25}])
def test_a_missing_case_fails_and_a_new_one_does_not(compared, other):
    both = [PASS, made_up(**other)]
    assert kinds(compared(both, [PASS]).regressions) == ["missing"]
    result = compared([PASS], both)
    assert (result.verdict, kinds(result.added)) == ("pass", ["added"])


def test_cases_match_by_content_and_not_by_name(compared):
    assert compared([PASS], [made_up(instance="renamed.json")])
    assert not compared([PASS, PASS], [made_up(cost=3.0), PASS])


def test_the_threshold_is_a_share_of_the_old_cost(compared):
    assert compared([PASS], [made_up(cost=2.5)], threshold=0.25)
    assert not compared([PASS], [made_up(cost=math.nextafter(2.5, 3))], threshold=0.25)
    assert compared([PASS], [made_up(cost=math.nextafter(2, 3))])


@pytest.mark.parametrize("share", [-1, math.nan, math.inf, "1"])
def test_a_threshold_that_would_let_anything_through_is_refused(compared, share):
    with pytest.raises(InputError, match="threshold"):
        compared([PASS], [PASS], threshold=share)


def test_times_are_shown_and_gate_only_on_request(compared):
    runs = [made_up(seconds=1.0)], [made_up(seconds=3.0)]
    assert compared(*runs)
    assert "1.00 s -> 3.00 s (+200 %)" in str(compared(*runs))
    assert kinds(compared(*runs, time_threshold=1).regressions) == ["time"]


def test_runs_of_nothing_but_time_limits_do_not_pass(compared):
    assert compared([TIMED_OUT], [TIMED_OUT]).verdict == "inconclusive"


@pytest.mark.parametrize(
    "edit",
    [
        {"finished": False},
        {"version": 3},
        {"cases": []},
        {"cases": [1]},
        {"cases": [{}]},
        *(
            {"cases": [vars(PASS) | field]}
            for field in (
                {"cost": math.nan},
                {"cost": None},
                {"cost": "2"},
                {"verdict": "ok"},
                {"skipped": True},
                {"seed": [1]},
                {"wide_cost": "1e+999999999"},
            )
        ),
    ],
)
def test_unfinished_or_damaged_results_are_bad_input(cli, tmp_path, edit):
    good = stored(tmp_path / "good", PASS)
    (tmp_path / "bad").write_text(json.dumps(json.loads(good.read_text()) | edit))
    assert [cli("compare", *runs).status for runs in (("good", "bad"), ("bad", "good"))] == [2, 2]


def test_the_command_says_where_and_by_how_much(cli, tmp_path):
    stored(tmp_path / "old", PASS)
    stored(tmp_path / "new", made_up(cost=2.1, instance="a\x1b[2J"))
    finished = cli("compare", "old", "new")
    assert finished.status == 1
    assert "a\\x1b[2J (SoR, k = 2, epsilon 0.5)  cost 2 -> 2.1 (+5 %)" in finished.out
    assert cli("compare", "old", "new", "--json").json["regressions"][0]["kind"] == "cost"
    assert cli("compare", "old", "new", "--threshold", 0.1).status == 0
    assert cli("compare", "old", tmp_path).status == 2


@pytest.mark.parametrize("no_answer", [made_up(check="solver", cost=None), UNCOVERED, TIMED_OUT])
def test_a_solver_with_no_answer_in_either_run_is_inconclusive(compared, no_answer):
    for cases in ([no_answer], [no_answer, made_up(solver="other")]):
        assert compared(cases, cases).verdict == "inconclusive"
    one_answer = [no_answer, made_up(content="other")]
    assert compared(one_answer, one_answer)
