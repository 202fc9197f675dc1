"""The lemmas' conclusions, on the real covering, exchange and grids."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sorverify
from sorverify import Fair
from sorverify._proofs.worlds.printed_algorithm import OVERLAPPING_BALLS, POINT_OUTSIDE
from sorverify._proofs.worlds.tight_instances import rim_instance
from sorverify_solvers import _covering
from sorverify_solvers._exchange import Exchange, exchange_for
from sorverify_solvers._guess import solution_of, try_guess
from sorverify_solvers._radius_grid import Accuracy, largest_radii, radius_profiles
from tests.strategies import EPSILONS, instances
from tests.support import PROBLEMS, line


def ball(instance, center, radius):
    return {point for point, d in enumerate(instance.row(center)) if d <= radius}


def follow_the_right_guess(instance, optimal, epsilon=0.5):
    exchange = exchange_for(instance)
    widening = Accuracy.of(epsilon, exchange.factor).widening

    def owner(pivot):
        return next(each for each in optimal if pivot in ball(instance, *each))

    trace = try_guess(exchange, lambda pivot: owner(pivot).radius * (1 + widening))
    assert trace is not None, "covering-ends, or the transversal"
    assert len({owner(pivot) for pivot in trace.pivots}) == len(trace.pivots), "covering-invariant"
    solution = solution_of(exchange, trace)
    radii = dict(solution.balls)
    for pivot, r, center in zip(trace.pivots, trace.radii, trace.exchanges, strict=True):
        removed = ball(instance, pivot, 2 * r)
        assert ball(instance, *owner(pivot)) <= removed, "ball-cover"
        assert {owner(pivot).center, center} <= ball(instance, pivot, r), "own-centers"
        assert removed <= ball(instance, center, radii[center]), "exchange-cover"
    assert sorverify.check_solution(instance, solution, epsilon, oracle="brute"), "ratio"


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), epsilon=EPSILONS)
def test_each_lemma_holds_on_the_trace_of_the_right_guess(problem, data, epsilon):
    instance = data.draw(instances(problem, max_k=4))
    follow_the_right_guess(instance, sorverify.optimum(instance, "brute").solution, epsilon)


@pytest.mark.parametrize("case", [OVERLAPPING_BALLS, POINT_OUTSIDE])
def test_the_real_exchange_follows_the_guesses_that_defeat_the_printed_one(case):
    follow_the_right_guess(case.instance, case.optimal)


def test_the_trace_shows_a_covering_factor_below_two(monkeypatch):
    instance, optimal = rim_instance("sor", [5]), sorverify.Solution([(1, 5)])
    follow_the_right_guess(instance, optimal)
    monkeypatch.setattr(_covering, "COVER_FACTOR", 1.99)
    with pytest.raises(AssertionError, match="covering-ends"):
        follow_the_right_guess(instance, optimal)


def test_the_trace_shows_an_exchange_factor_below_three(monkeypatch):
    instance = line(0, -1, 1, 2, constraint=Fair(list("abba"), {"a": 0, "b": 2}))
    optimal = sorverify.Solution([(2, 1), (1, 0)])
    follow_the_right_guess(instance, optimal)
    monkeypatch.setattr(Exchange, "factor", 2.99)
    with pytest.raises(AssertionError, match="exchange-cover"):
        follow_the_right_guess(instance, optimal)


@given(instances("sor"), st.sampled_from([0.3, 1.0, 5.0]))
def test_the_real_grid_holds_a_profile_as_in_lemma_1(instance, epsilon):
    radii = [radius for _, radius in sorverify.optimum(instance, "brute").solution]
    radii = sorted(radii + [0.0] * (instance.k - len(radii)))
    accuracy = Accuracy.of(epsilon, 2)
    largest = min(r for r in largest_radii(instance, accuracy) if r >= radii[-1])
    above = [
        sum(map(Fraction, profile))
        for profile in radius_profiles(largest, instance.k, accuracy)
        if all(guess >= radius for guess, radius in zip(profile, radii, strict=True))
    ]
    assert min(above) <= (1 + Fraction(epsilon) / 2) * sum(map(Fraction, radii))


@given(st.floats(1e-9, 1e300), st.sampled_from([2, 3]))
def test_the_solvers_split_epsilon_as_the_proof_assumes(epsilon, factor):
    accuracy, share = Accuracy.of(epsilon, factor), epsilon / factor
    assert accuracy == Accuracy(min(2.0**-30, share / 128), share * 63 / 64)
    spent = factor * (1 + Fraction(accuracy.widening)) * (1 + Fraction(accuracy.rounding))
    assert spent <= factor + Fraction(epsilon) * Fraction(255, 256)


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), epsilon=EPSILONS)
def test_fpt_stops_within_its_rounding_share_of_the_widened_optimum(problem, data, epsilon):
    rims = st.lists(st.sampled_from([1, 300, 10**5]), min_size=1, max_size=3)
    instance = data.draw(instances(problem) | rims.map(lambda r: rim_instance(problem, r)))
    accuracy = Accuracy.of(epsilon, exchange_for(instance).factor)
    guessed = math.fsum(sorverify.solve(instance, "fpt", epsilon).trace.radii)
    widened = sorverify.optimum(instance, "brute").exact_lower * (1 + Fraction(accuracy.widening))
    assert guessed <= (1 + Fraction(accuracy.rounding)) * widened
