"""The gate's verdicts. Most solvers run in this process, where a worker would add only time."""

import itertools
import math
import random
from dataclasses import replace
from functools import partial

import pytest

import sorverify
from reports.scripts.faulty import slips
from sorverify import EffortLimitError, InputError, Instance, optimum, verify
from sorverify._gate.examiner import Trial
from sorverify._gate.scope import Example
from sorverify._running.attempt import Attempt, attempt, timed_out
from sorverify._verify.claim import Claim
from sorverify_solvers import fpt
from tests.support import line

fuzz = partial(sorverify.fuzz, time_limit=None, examples=30, max_points=32, max_k=3)


def only_if(condition, otherwise):
    """`fpt`, on the instances that meet the condition."""
    return lambda instance, epsilon: (fpt if condition(instance) else otherwise)(instance, epsilon)


def taking(monkeypatch, seconds):
    def slowly(solver, instance, *rest):
        return replace(attempt(solver, instance, *rest), processor_seconds=seconds(instance))

    monkeypatch.setattr("sorverify._running.runner.attempt", slowly)


def raising(error):
    def solver(instance, epsilon):
        raise error

    return solver


@pytest.mark.parametrize(("problem", "tight"), [("sor", 1.98), ("fair", 2.95), ("matroid", 2.95)])
def test_fpt_passes_and_is_pushed_to_its_bound(problem, tight):
    result = fuzz("fpt", problem, 0.01, examples=90, max_points=41)
    assert (result.verdict, result.examples, result.counterexample) == ("pass", 90, None)
    assert (result.largest_n, result.notes) == (41, ())
    assert result.worst_ratio >= tight
    assert 0.1 < result.one_ball_share < 0.9


@pytest.mark.parametrize(("problem", "ratio"), [("sor", 1.95), ("fair", 2.9), ("matroid", 2.9)])
def test_a_lowered_claim_is_caught(problem, ratio):
    result = fuzz("fpt", problem, ratio=ratio, examples=200)
    assert (result.verdict, result.worst_ratio > ratio) == ("fail", True)
    assert (
        verify(result.counterexample, "fpt", result.finding.epsilon, ratio=ratio).verdict == "fail"
    )


def test_a_fixed_ratio_is_not_held_against_a_large_epsilon():
    assert max(fuzz("fpt", ratio=2.5).worst_ratios) == 0.5


def test_the_same_seed_gives_the_same_run():
    first, again, other = (fuzz("fpt", "matroid", seed=seed).to_dict() for seed in (1, 1, 2))
    assert first == again != other | {"seed": 1}


def test_a_counterexample_is_shrunk():
    assert sorted(fuzz("one-ball").counterexample.points.tolist()) == [[0], [1]]


def test_a_fault_that_needs_many_points_is_shrunk_to_about_that_many():
    result = fuzz(only_if(lambda instance: instance.n <= 11, slips.ignores_k), examples=60)
    assert result.counterexample.n == 12
    assert verify(result.counterexample, "one-ball", result.finding.epsilon).verdict == "fail"


@pytest.mark.parametrize("space", ["any", "coordinates", "euclidean", "distances"])
def test_no_example_is_outside_the_limits(space):
    seen = []

    def recording(instance, epsilon):
        seen.append((instance.n, instance.k, epsilon, getattr(instance.metric, "name", None)))
        return fpt(instance, epsilon)

    assert fuzz(recording, "matroid", 0.3, max_points=12, max_k=2, space=space, examples=50)
    ns, ks, epsilons, metrics = map(set, zip(*seen, strict=True))
    assert (min(ns), max(ns), ks, epsilons) == (1, 12, {1, 2}, {0.3})
    norms = {"euclidean", "manhattan", "chebyshev"}
    expected = {"coordinates": norms, "euclidean": {"euclidean"}, "distances": {None}}
    assert metrics == expected[space] if space in expected else metrics > {*norms, None}


@pytest.mark.parametrize("options", [{"max_points": 1}, {"max_k": 1}, {"examples": 1}])
def test_the_narrowest_limits_still_run(options):
    assert fuzz("fpt", "fair", **options).examples == options.get("examples", 30)


def test_a_solver_that_needs_coordinates_is_told_how_to_get_them():
    result = fuzz(
        lambda i, epsilon: fpt(Instance.from_points(i.points[:], i.metric.name, k=i.k), epsilon),
        examples=200,
    )
    assert (result.verdict, "--space" in result.notes[0]) == ("fail", True)


def test_declining_a_small_example_is_neither_a_pass_nor_a_fault():
    result = fuzz(only_if(lambda instance: instance.k == 1, raising(EffortLimitError("no"))))
    assert (result.verdict, result.counterexample) == ("inconclusive", None)


@pytest.mark.parametrize("error", [EffortLimitError("too many"), MemoryError()])
def test_large_examples_that_are_beyond_the_solver_are_named_and_not_counted(error):
    result = fuzz(only_if(lambda instance: instance.n <= 16, raising(error)), examples=40)
    assert (result.verdict, result.largest_n) == ("pass", 16)
    assert "n = 19" in result.notes[0]


def test_a_slow_solver_is_not_led_on_to_larger_examples(monkeypatch):
    taking(monkeypatch, lambda instance: 5 * (instance.n > 16 and instance.k > 1))
    result = fuzz("fpt", examples=70, max_k=2)
    assert result.verdict == "pass"
    assert "".join(result.notes).count("slow by") == 1


def test_one_center_goes_little_further_than_two_did(monkeypatch):
    taking(monkeypatch, lambda instance: 5 * (instance.n > 16 and instance.k > 1))
    result = fuzz("fpt", examples=400, max_points=450, max_k=2)
    assert (result.verdict, 16 < result.largest_n < 100) == ("pass", True)


def test_a_solver_that_is_slow_on_everything_passes_on_fewer_examples(monkeypatch):
    taking(monkeypatch, lambda instance: 10)
    result = fuzz("fpt", examples=2000)
    assert (result.verdict, 50 <= result.examples < 200) == ("pass", True)
    assert "of 2000 examples were tried" in str(result)


@pytest.mark.parametrize(("ratio", "is_sharp"), [(1, True), ("1+eps", True), (None, False)])
def test_only_a_sharp_claim_meets_evenly_spread_points_at_a_large_k(ratio, is_sharp):
    def exact(instance, epsilon):
        if instance.k > 3:
            raise EffortLimitError("no")
        return optimum(instance, "certified").solution

    result = fuzz(exact, ratio=ratio, examples=50, max_points=14, max_k=5)
    assert ("evenly spread examples" in str(result)) == is_sharp


def test_a_solver_that_is_slow_on_few_points_meets_no_crowd(monkeypatch):
    def solver(instance, epsilon):
        assert instance.k < 4 or instance.n <= 12
        return fpt(instance, epsilon)

    taking(monkeypatch, lambda instance: 2 * (instance.k > 3))
    assert fuzz(solver, epsilon=0.5, examples=130, max_k=4)


def test_slowness_at_a_tiny_epsilon_does_not_spare_a_solver_the_late_stages(monkeypatch):
    def slowly(solver, instance, epsilon, *rest):
        seconds = 2 * (epsilon == 0.001 and instance.k > 2)
        return replace(attempt(solver, instance, epsilon, *rest), processor_seconds=seconds)

    monkeypatch.setattr("sorverify._running.runner.attempt", slowly)
    solver = only_if(lambda instance: instance.k < 4 or instance.n < 20, raising(KeyError()))
    assert fuzz(solver, examples=200, max_k=4, shrink=False).verdict == "fail"


def test_a_solver_that_declines_fine_grids_meets_no_larger_k_among_many_points():
    def solver(instance, epsilon):
        assert instance.k < 3 or instance.n < 200
        if instance.k > 2:
            raise EffortLimitError("too fine")
        return fpt(instance, epsilon)

    assert fuzz(solver, epsilon=0.05, examples=200, max_points=256).verdict != "fail"


def test_one_column_is_enough_for_a_run():
    assert fuzz("fpt", space="euclidean", max_columns=1, examples=40).examples == 40


def test_saved_examples_do_not_slow_the_pace(monkeypatch, tmp_path):
    sorverify.save(line(0, 77, 99, k=2), tmp_path / "sor-eps0.5-.json")
    taking(monkeypatch, lambda instance: 50 * (instance.distances[0, -1] == 99))
    assert fuzz("fpt", corpus=tmp_path, max_points=9).examples == 31


def test_strict_notices_a_stage_that_time_cut_short(monkeypatch):
    calls = itertools.count()
    taking(monkeypatch, lambda instance: 40 * (next(calls) == 100))
    result = fuzz("fpt", examples=400, max_points=6, max_k=2, strict=True)
    assert (result.verdict, result.examples) == ("inconclusive", 400)
    assert "cut short" in result.notes[0]


def test_a_write_to_the_instance_buys_no_pass():
    def tampering(instance, epsilon):
        object.__setattr__(instance, "k", instance.n)
        return [(point, 0) for point in range(instance.n)]

    assert fuzz(tampering).verdict == "fail"


def test_a_failure_that_does_not_repeat_is_still_a_failure():
    calls = itertools.count()
    result = fuzz(only_if(lambda _: next(calls) != 5, raising(RuntimeError())))
    assert (result.verdict, result.examples) == ("fail", 6)
    assert "earlier calls" in result.notes[0]


def test_determinism_is_checked_on_request(tmp_path):
    def wavering(instance, epsilon):
        return [(c, r * (1 + random.random() / 1e9)) for c, r in fpt(instance, epsilon / 2)]

    assert fuzz(wavering, examples=10)
    assert fuzz("fpt", deterministic=True, examples=10)
    assert fuzz(wavering, deterministic=True).finding.checks[-1].name == "determinism"


def test_an_exact_solver_passes_at_ratio_one_and_an_ulp_more_fails():
    def exact(instance, epsilon):
        return optimum(instance, "brute").solution

    def an_ulp_more(instance, epsilon):
        return [(c, r and math.nextafter(r, math.inf)) for c, r in exact(instance, epsilon)]

    assert fuzz(exact, ratio=1, max_points=12).worst_ratio == 1
    assert not fuzz(an_ulp_more, ratio=1, max_points=12)


def test_only_a_miss_that_float_sums_explain_is_set_aside():
    def set_aside(instance, factor):
        radius = float(instance.row(0).max()) * factor
        with Trial(lambda *_: [(0, radius)], Claim(ratio=1)).examiner() as examine:
            return examine(Example("", instance, 0.5)).is_set_aside

    irrational, ulp = Instance.from_points([[0, 0], [1, 1]], k=1), 1 + 2**-52
    assert set_aside(irrational, ulp)
    assert not set_aside(irrational, 1 + 1e-9)
    assert not set_aside(line(0, 1, k=1), ulp)


@pytest.mark.parametrize(
    "options",
    [
        {"problem": "kmeans"},
        {"epsilon": 0},
        {"ratio": 0.5},
        {"examples": 0},
        {"seed": -1},
        {"max_points": 0},
        {"max_k": 1000},
        {"min_points": 20, "max_points": 10},
        {"numbers": []},
        {"numbers": ["roman"]},
        {"probability": 2},
        {"columns": ["x"]},
        {"space": "hilbert"},
        {"time_limit": 0},
        {"solver": sorverify.clusterer_solver("a:B"), "problem": "fair"},
    ],
)
def test_bad_arguments_are_bad_input(options):
    with pytest.raises(InputError):
        fuzz(**options)


def test_a_solver_that_declines_every_k_above_1_gets_no_pass():
    def solve(instance, epsilon):
        if instance.k > 1:
            raise sorverify.EffortLimitError("only k = 1")
        return fpt(instance, epsilon)

    options = {"epsilon": 0.0001, "examples": 40, "max_points": 12, "time_limit": None}
    result = sorverify.fuzz(solve, **options)
    assert result.verdict == "inconclusive"
    assert "a pass needs 2 passed example(s) with k >= 2" in str(result)
    assert sorverify.fuzz(solve, max_k=1, **options)


def test_a_time_out_on_wide_points_gives_no_pass_and_hides_no_fault(monkeypatch):
    def slow_when_wide(solver, instance, epsilon, *rest):
        if instance.points.shape[1] > 4:
            return Attempt(timed_out(1))
        return attempt(solver, instance, epsilon, *rest)

    def late_fault(instance, epsilon):
        return [] if instance.n > 12 else fpt(instance, epsilon)

    monkeypatch.setattr("sorverify._running.runner.attempt", slow_when_wide)
    options = {"examples": 60, "max_points": 16, "max_k": 2, "space": "euclidean"}
    options |= {"time_limit": None, "shrink": False}
    assert "--max-columns" in str(result := sorverify.fuzz(fpt, **options))
    assert result.verdict == "inconclusive"
    assert sorverify.fuzz(late_fault, **options).verdict == "fail"
    assert sorverify.fuzz(fpt, max_columns=4, **options)
