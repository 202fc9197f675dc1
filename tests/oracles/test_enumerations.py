"""`brute`, and the shortcut that `certified` takes on tiny instances."""

import logging
from fractions import Fraction
from itertools import combinations, product

import pytest

from sorverify import EffortLimitError, Instance, Solution, Stop
from sorverify.check import check_coverage, check_feasibility
from sorverify_oracles import _brute, brute, certified
from sorverify_oracles._certified.tiny import tiny_optimum
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line


def optimum_by_definition(instance):
    rows = instance.distances.tolist()
    return min(
        sum(map(Fraction, radii))
        for centers in combinations(range(instance.n), instance.k)
        if instance.is_independent(centers)
        for radii in product(*(set(rows[center]) for center in centers))
        if all(any(row[c] <= r for c, r in zip(centers, radii, strict=True)) for row in rows)
    )


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("scale", [1, 0.1])
def test_both_enumerations_find_a_feasible_solution_of_the_least_cost(problem, scale):
    for seed in range(4):
        drawn = scattered(problem, seed, n=5 + seed % 2)
        instance = Instance.from_distances(drawn.distances * scale, constraint=drawn.constraint)
        least = optimum_by_definition(instance)
        for solution in (brute(instance).solution, tiny_optimum(instance)):
            assert solution.exact_cost == least
            assert check_coverage(instance, solution)
            assert check_feasibility(instance, solution)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_both_enumerations_agree_on_more_points(problem):
    for instance in (scattered(problem, seed, n=11) for seed in range(6)):
        assert tiny_optimum(instance).exact_cost == brute(instance).exact_lower


def test_costs_that_differ_by_less_than_an_ulp_are_told_apart():
    instance = line(0.1, 0.3, 0.7, 0.4, 0.8, k=2)
    assert tiny_optimum(instance).exact_cost == optimum_by_definition(instance)


def test_one_large_ball_can_be_the_optimum_and_quotas_are_filled_at_no_cost():
    instance = line(0, 1, 2, groups=list("aba"), quotas={"a": 1, "b": 1})
    assert sorted(brute(instance).solution) == sorted(tiny_optimum(instance)) == [(0, 0), (1, 1)]
    assert brute(line(4, k=1)).solution == tiny_optimum(line(4, k=1)) == Solution([(0, 0)])


def test_certified_enumerates_up_to_twelve_points():
    proofs = [certified(line(*range(n), k=1)).certificate["proof"] for n in (12, 13)]
    assert [proof == "enumeration" for proof in proofs] == [True, False]


def test_brute_takes_as_many_points_and_steps_as_its_limits_say(monkeypatch):
    monkeypatch.setattr(_brute, "MAX_POINTS", 9)
    assert brute(scattered("sor", 0)).oracle == "brute"
    with pytest.raises(EffortLimitError, match="10 points are more than 9"):
        brute(scattered("sor", 0, n=10))
    monkeypatch.setattr(_brute, "MAX_STEPS", 9)
    assert brute(line(*range(9), k=1)).upper == 4
    monkeypatch.setattr(_brute, "MAX_STEPS", 8)
    with pytest.raises(EffortLimitError, match="more than 8 steps"):
        brute(line(*range(9), k=1))


def test_brute_out_of_time_claims_nothing_but_its_best_solution(caplog):
    instance = scattered("sor", 0, n=25)
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        answer = brute(instance, Stop(deadline=0))
    assert (answer.oracle, answer.exact_lower, answer.finished) == ("brute", 0, False)
    assert check_coverage(instance, answer.solution)
    assert caplog.messages == ["brute: 4,096 steps"]
