"""Ways in which a faulty solver could slip through the gate, or a sound one be blamed."""

import itertools
import math
import random
from functools import partial

import numpy as np
import pytest

import sorverify
from sorverify import EffortLimitError, Instance, NotApplicable, OracleError
from sorverify._data import IRIS
from sorverify._gate.corpus import save_example
from sorverify._gate.examiner import Trial
from sorverify._gate.scope import Example, choose_scope
from sorverify._verify.claim import Claim
from sorverify_solvers import fpt, one_ball
from tests.support import line

fuzz = partial(sorverify.fuzz, time_limit=None, examples=40, max_points=9, max_k=3)
PAIRS = line(0, 1, 100, 101, k=2)


def examined(solver, instance=PAIRS, **claim):
    with Trial(solver, Claim(**claim)).examiner() as examine:
        return examine(Example("", instance, 0.5))


def is_undecided(finding):
    excused = finding.is_set_aside or finding.was_declined or finding.skipped_because
    return finding.result.verdict == "inconclusive" and not excused


def test_a_probability_too_small_to_refute_leaves_a_miss_undecided(monkeypatch):
    monkeypatch.setattr("sorverify._gate.examiner._MAX_REPEATS", 50)
    assert is_undecided(examined(one_ball, probability=0.001))


@pytest.mark.parametrize("error", [NotApplicable, EffortLimitError])
def test_giving_up_within_a_test_erases_no_miss(error):
    calls = itertools.count()

    def solver(instance, epsilon):
        if next(calls):
            raise error("unlucky")
        return one_ball(instance)

    assert is_undecided(examined(solver, probability=0.5))


def test_a_program_without_a_seed_gets_no_pass_for_its_misses_and_a_warning_without(tmp_path):
    (tmp_path / "one.sh").write_text("cat >/dev/null; echo 0 1e6")
    program = sorverify.command_solver(f"sh {tmp_path}/one.sh", input="matrix")
    assert is_undecided(examined(program, probability=0.5))
    result = fuzz(program, ratio=math.inf, probability=0.5, examples=1, around=PAIRS)
    assert "has no {seed}" in result.notes[0]


def test_misses_by_rounding_refute_no_probability():
    diagonal, calls = Instance.from_points([[0, 0], [1, 1]], k=1), itertools.count()

    def solver(instance, epsilon):
        return [(0, math.nextafter(2**0.5, 2) if next(calls) > 1 else 9)]

    assert examined(solver, diagonal, ratio=1, probability=0.5).is_set_aside


@pytest.mark.parametrize(
    ("step", "error"),
    [("_gate.examiner.optimum", OracleError), ("check._bound.triangle_violation", TimeoutError)],
)
def test_a_breakdown_of_the_judge_is_not_set_aside(monkeypatch, step, error):
    def broken(*_, **__):
        raise error

    monkeypatch.setattr(f"sorverify.{step}", broken)
    assert is_undecided(examined(one_ball))


def test_a_probability_does_not_excuse_two_answers_to_one_seed():
    calls = itertools.count()

    def wavering(instance, epsilon):
        stretch = 1 + (next(calls) % 7 == 3) / 1e9
        return [(c, r * stretch) for c, r in fpt(instance, epsilon / 2)]

    result = fuzz(wavering, deterministic=True, probability=0.5, shrink=False)
    assert (result.verdict, result.finding.checks[-1].name) == ("fail", "determinism")


def test_a_crash_on_the_second_call_is_replayed_by_the_gate(tmp_path):
    seen = []

    def solver(instance, epsilon):
        seen.append(instance.distances.tobytes())
        return 1 / 0 if seen[-1] in seen[-2:-1] else fpt(instance, epsilon)

    replay = fuzz(solver, deterministic=True, corpus=tmp_path, shrink=False).replay
    seen.clear()
    again = eval(f"{replay[:-1]}, time_limit=None, shrink=False)")
    assert (again.verdict, again.families) == ("fail", {"saved": 1})


def test_memory_that_runs_out_on_the_second_call_is_known_as_that():
    answers = iter([[(0, 1), (2, 1)]])

    def solver(instance, epsilon):
        for answer in answers:
            return answer
        raise MemoryError

    with Trial(solver, Claim(), deterministic=True).examiner() as examine:
        assert examine(Example("", PAIRS, 0.5)).ran_out_of_memory


def test_one_lucky_call_is_no_diagnosis():
    def solver(instance, epsilon, seed):
        return (fpt if random.Random(seed).random() < 0.6 else one_ball)(instance, epsilon)

    result = fuzz(solver, probability=0.99, numbers="exact")
    assert (result.verdict, result.diagnosis) == ("fail", ())


def test_saved_examples_use_up_no_budget_and_reach_no_floor(tmp_path):
    for far in range(102, 106):
        save_example(tmp_path, Example("", line(0, 1, 100, far, k=2), 0.3))
    assert fuzz("fpt", examples=10, corpus=tmp_path).examples == 10 + 4 * 6

    def only_those(instance, epsilon):
        if instance.k > 1 and instance.distances[0, :3].tolist() != [0, 1, 100]:
            raise NotApplicable
        return fpt(instance, epsilon)

    assert "a pass needs 1 passed" in str(fuzz(only_those, examples=10, corpus=tmp_path))


@pytest.mark.parametrize(("n", "verdict"), [(20, "pass"), (4, "inconclusive")])
def test_a_saved_example_may_be_declined_only_beyond_the_core(tmp_path, n, verdict):
    save_example(tmp_path, Example("", line(*range(0, 77 * n, 77), k=2), 0.5))

    def solver(instance, epsilon):
        if instance.n > 1 and instance.distances[0, 1] == 77:
            raise EffortLimitError("too many")
        return fpt(instance, epsilon)

    assert fuzz(solver, corpus=tmp_path, max_points=20).verdict == verdict


def test_around_replays_nothing_that_is_unlike_its_data(tmp_path):
    save_example(tmp_path, Example("", PAIRS, 0.5))
    save_example(tmp_path, Example("", Instance.from_distances(PAIRS.distances, k=2), 0.5))
    save_example(tmp_path, Example("", Instance.from_points(np.eye(4), k=2), 0.5))
    assert fuzz("fpt", around=IRIS, corpus=tmp_path, examples=5).families["saved"] == 1


def test_exact_numbers_admit_no_square_roots_on_more_points_than_are_checked():
    scope, steps = choose_scope("sor", (0.5,), numbers="exact"), np.arange(120.0)
    assert scope.admits(Instance.from_points(np.column_stack([steps, 0 * steps]), k=2))
    assert not scope.admits(Instance.from_points(np.column_stack([steps, steps]), k=2))


def test_shrinking_stops_short_of_where_the_ratio_has_no_value():
    result = fuzz(lambda i, _: [(0, 1e300)], features="outliers", ratio="3+1/z")
    assert (result.verdict, result.counterexample.z) == ("fail", 1)


def test_the_floor_can_be_reached_on_three_points_with_outliers():
    assert fuzz("fpt", features="outliers", max_points=3, max_k=2, examples=200)
