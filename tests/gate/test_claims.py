"""Claims as authors state them: expressions, probabilities and preconditions."""

import itertools
import random
import shlex
from functools import partial

import pytest

import sorverify
from sorverify import EffortLimitError, InputError, NotApplicable
from sorverify_solvers import fpt, fpt_random, one_ball

fuzz = partial(sorverify.fuzz, time_limit=None, examples=30, max_points=16, max_k=3)


def right_with(probability):
    def solver(instance, epsilon, seed):
        return (fpt if random.Random(seed).random() < probability else one_ball)(instance, epsilon)

    return solver


def test_a_ratio_may_be_an_expression_and_then_meets_every_epsilon():
    assert max(fuzz("fpt", ratio="2+eps").worst_ratios) == 4
    assert fuzz("fpt", ratio="1+eps", shrink=False).verdict == "fail"


def test_a_true_probability_is_not_blamed_for_its_misses():
    result = fuzz(right_with(0.5), probability=0.5)
    assert (result.verdict, "none refuted" in result.notes[0]) == ("pass", True)


def test_a_false_probability_is_refuted():
    last = fuzz(right_with(0.2), probability=0.9, shrink=False).finding.checks[-1]
    assert (last.name, last.verdict) == ("probability", "fail")


def test_fpt_random_has_its_probability_only_with_enough_rounds():
    options = {"epsilon": 1, "probability": 0.5, "max_points": 6, "max_k": 2, "shrink": False}
    assert fuzz(partial(fpt_random, rounds=100), **options)
    assert fuzz(partial(fpt_random, rounds=1), **options).verdict == "fail"


@pytest.mark.parametrize("probability", [0.9, 1])
def test_the_replay_carries_the_seed_and_the_space(cli, probability):
    claim = ("--probability", probability, "--space", "distances", "--max-k", 2, "--no-shrink")
    found = cli("fuzz", "--solver", "fpt-random", "--rounds", 1, *claim, "--json").json
    assert "--space distances" in found["replay"]
    again = cli(*shlex.split(found["replay"])[1:], "--oracle", "brute", "--json").json
    assert (again["verdict"], again["balls"]) == ("fail", found["finding"]["balls"])


def needing(condition, error=NotApplicable):
    def solver(instance, epsilon):
        if not condition(instance):
            raise error("not for me")
        return fpt(instance, epsilon)

    return solver


def test_skips_are_counted_and_shown():
    result = fuzz(needing(lambda instance: instance.k > 1))
    assert (result.verdict, 0 < result.skipped < 15) == ("pass", True)
    assert f"of which {result.skipped} skipped" in str(result)


def test_too_many_skips_are_inconclusive():
    calls = itertools.count()
    result = fuzz(needing(lambda _: next(calls) % 3 == 0))
    assert (result.verdict, "half of the examples" in result.notes[-1]) == ("inconclusive", True)


@pytest.mark.parametrize("least", [4, 14])
def test_no_example_is_below_min_points_nor_shrunk_below_it(least):
    assert fuzz(needing(lambda i: i.n >= least, ValueError), "fair", min_points=least, examples=15)
    assert fuzz("one-ball", min_points=least).counterexample.n == least


def test_strict_gives_no_pass_while_anything_is_untried():
    declining = needing(lambda instance: instance.n <= 12, EffortLimitError)
    assert fuzz(declining)
    assert fuzz(declining, strict=True).verdict == "inconclusive"
    assert fuzz("fpt", strict=True)


def test_keep_going_reports_each_kind_of_failure_once():
    def solver(instance, epsilon):
        return [(0, 1 // (instance.k - 1) * 0)] if instance.k < 3 else one_ball(instance)

    result = fuzz(solver, keep_going=True)
    kinds = [next(c.name for c in each.result.checks if not c) for each in result.failures]
    assert (result.examples, sorted(kinds)) == (30, ["bound", "coverage", "solver"])
    assert len(fuzz(solver).failures) == 1


def test_plain_text_is_refused_for_quotas_at_once():
    with pytest.raises(InputError, match="plain text"):
        fuzz(sorverify.command_solver("cat", input="matrix"), "fair")
