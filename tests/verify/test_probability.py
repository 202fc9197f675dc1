import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from sorverify import InputError, NotApplicable, verify
from sorverify._verify.repetition import floor_of, repeat, share_of_risk
from tests.support import two_clusters

GOOD, DEAR, UNCOVERING = [(1, 1), (4, 1)], [(0, 102)], [(0, 1)]


def succeeding(rate, otherwise=DEAR):
    def solve(instance, epsilon, seed):
        return GOOD if random.Random(seed).random() < rate else otherwise

    return solve


def judged(solver, probability, **keywords):
    return verify(two_clusters(), solver, oracle="brute", probability=probability, **keywords)


@pytest.fixture(scope="module")
def coin():
    hit, miss = (judged(succeeding(rate), None, seed=0) for rate in (1, 0))
    return lambda rate: lambda seed: hit if random.Random(seed).random() < rate else miss


@pytest.mark.parametrize(
    ("rate", "claimed", "verdict"),
    [(0.5, 0.5, "pass"), (0.2, 0.5, "fail"), (0.8, 0.99, "fail"), (0.9, 1, "fail"), (1, 1, "pass")],
)
def test_the_verdict_follows_the_rate(rate, claimed, verdict):
    result = judged(succeeding(rate), claimed)
    assert (result.verdict, result.checks[-1].name) == (verdict, "probability")


def test_neither_error_is_more_frequent_than_its_risk(coin):
    def verdicts(rate):
        runs = (repeat(coin(rate), 0.5, seed, risk=0.1, luck=0.1) for seed in range(300))
        return Counter(run.verdict for run in runs)

    assert 0 < verdicts(0.5)["fail"] <= 30
    assert 0 < verdicts(floor_of(0.5))["pass"] <= 40
    assert sum(map(share_of_risk, range(1, 10_000))) < 1e-6


def test_a_refutation_under_a_share_of_the_risk_is_replayed_by_verify(coin):
    found = [repeat(coin(0.25), 0.5, seed, risk=share_of_risk(9), luck=0.2) for seed in range(6)]
    refuted = [each.checks[-1].witness for each in found if each.verdict == "fail"]
    assert refuted
    for witness in refuted:
        assert judged(succeeding(0.25), 0.5, seed=witness["seed"]).verdict == "fail"
        assert judged(succeeding(0.25), None, seed=witness["seed_of_call"]).verdict == "fail"


@pytest.mark.parametrize(("otherwise", "check"), [(UNCOVERING, "coverage"), (None, "solver")])
def test_every_kind_of_failure_is_a_miss_and_is_named(otherwise, check):
    result = judged(succeeding(0.7, otherwise), 0.5)
    assert result
    assert f"misses by {check}: " in str(result)
    assert judged(succeeding(0, otherwise), 0.5).verdict == "fail"


@pytest.mark.parametrize("limit", [{"max_calls": 5}, {"seconds": -1}])
def test_misses_that_refute_nothing_are_inconclusive(coin, limit):
    assert repeat(coin(0), 0.5, 0, **limit).verdict == "inconclusive"


def test_an_inconclusive_call_ends_the_test():
    def picky(instance, epsilon):
        raise NotApplicable("needs 10 points")

    solver, probability = judged(picky, 0.5).checks
    assert (solver.verdict, solver.witness) == (
        "inconclusive",
        {"not_applicable": "needs 10 points"},
    )
    assert (probability.verdict, probability.witness["calls"]) == ("inconclusive", 1)


def test_the_global_generators_are_seeded_and_then_put_back():
    def solve(instance, epsilon):
        return GOOD if random.random() + np.random.random() < 1 else DEAR

    before = random.getstate()
    first, second = (replace(judged(solve, 0.5, seed=3), seconds=0).to_dict() for _ in range(2))
    assert first == second
    assert first["verdict"] == "pass"
    assert random.getstate() == before


@pytest.mark.parametrize("probability", [0, -0.5, 1.5, "half", float("nan")])
def test_a_bad_probability_is_refused(probability):
    with pytest.raises(InputError, match="probability: "):
        judged("fpt", probability)


def test_a_seed_reaches_any_keywords_and_does_not_break_a_wrapper():
    def by_keywords(instance, epsilon, **options):
        return succeeding(0.9)(instance, epsilon, options["seed"])

    def wrapper(*arguments, **keywords):
        return (lambda instance, epsilon: GOOD)(*arguments, **keywords)

    assert judged(by_keywords, 0.5)
    assert judged(wrapper, 0.5)
