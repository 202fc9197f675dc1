"""Ways in which a MILP solver, or any oracle, gives a wrong answer with confidence."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from sorverify import (
    EffortLimitError,
    Instance,
    OracleError,
    Partition,
    Solution,
    Stop,
    load,
    optimum,
    verify,
)
from sorverify_oracles import brute
from sorverify_oracles._ilp import pulp_versions as _pulp
from sorverify_oracles._ilp.ball_program import BallProgram
from tests.support import SAMPLES, line, two_clusters


def random_matrix(seed, offset):
    points = np.random.default_rng(seed).integers(0, 40, (10, 2))
    distances = Instance.from_points(points, "manhattan", k=1).distances
    return distances + offset * (1 - np.eye(10))


@pytest.mark.parametrize("oracle", ["ilp", "ilp-cbc"])
@pytest.mark.parametrize(("scale", "offset"), [(2.0**-34, 0), (2.0**70, 0), (1, 10**6)])
@pytest.mark.parametrize("seed", range(3))
def test_scale_and_near_ties_do_not_fool_the_ilp(oracle, scale, offset, seed):
    instance = Instance.from_distances(random_matrix(seed, offset) * scale, k=3)
    answer = optimum(instance, oracle)
    assert answer.exact_lower == answer.exact_upper == brute(instance).exact_upper


@pytest.mark.parametrize("oracle", ["ilp", "ilp-cbc"])
def test_small_clusters_far_apart_keep_their_precision(oracle):
    answer = optimum(line(0, 1, 3, 1e12, 1e12 + 1, 1e12 + 2, k=2), oracle)
    assert answer.lower == answer.upper == 3


@pytest.mark.parametrize("oracle", ["ilp", "ilp-cbc", "brute", "certified", "auto"])
def test_a_time_limit_gives_an_unfinished_interval(oracle):
    instance = Instance.from_points(np.random.default_rng(0).random((60, 2)), k=4)
    answer = optimum(instance, oracle, time_limit=1e-9)
    assert not answer.finished
    assert answer.lower < answer.upper


@pytest.mark.parametrize("backend", ["highs", "cbc"])
def test_a_solve_stopped_at_its_time_limit_is_not_called_optimal(backend):
    random = np.random.default_rng(0)
    rows = [random.choice(300, 8, replace=False).tolist() for _ in range(900)]
    assert _pulp.minimize([1.0] * 300, rows, [], backend, seconds=0.05) is None


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda costs: None, "no optimum"),
        (lambda costs: [0], "covering row"),
        (lambda costs: list(range(len(costs))), "optimal that is not"),
    ],
)
def test_a_wrong_milp_answer_is_noticed(monkeypatch, answer, message):
    monkeypatch.setattr(_pulp, "minimize", lambda costs, *_: answer(costs))
    with pytest.raises(OracleError, match=message):
        optimum(two_clusters(), "ilp")


def test_a_milp_answer_that_breaks_a_rank_row_is_noticed(monkeypatch):
    monkeypatch.setattr(
        _pulp, "minimize", lambda costs, *_: [j for j, c in enumerate(costs) if not c]
    )
    with pytest.raises(OracleError, match="rank row"):
        optimum(two_clusters(), "ilp")


def test_auto_reports_a_disagreement(monkeypatch):
    def overconfident(instance, stop):
        worse = Solution([(0, 2), (3, 2)])
        return replace(brute(instance), exact_lower=Fraction(4), solution=worse, oracle="ilp")

    assert {"brute", "ilp"} <= set(optimum(two_clusters()).oracle.replace(",", "").split())
    monkeypatch.setattr("sorverify_oracles._auto.ilp", overconfident)
    result = verify(two_clusters())
    assert result.verdict == "inconclusive"
    assert "disagree" in result.checks[-1].detail


def test_brute_refuses_what_it_cannot_enumerate(monkeypatch):
    with pytest.raises(EffortLimitError, match="use `auto`"):
        optimum(line(*range(101), k=2), "brute")
    monkeypatch.setattr("sorverify_oracles._brute.MAX_STEPS", 10)
    with pytest.raises(EffortLimitError, match="steps"):
        optimum(two_clusters(), "brute")


def test_a_tolerance_below_an_ulp_of_the_costs_does_not_prune_the_optimum():
    """With costs near 2**24 and a tolerance of 1e-9, HiGHS answers 6 in some orders."""
    instance = load(SAMPLES / "highs-tolerance.json")
    assert optimum(instance, "ilp").lower == 5
    for seed in range(12):
        order = np.random.default_rng(seed).permutation(instance.n)
        groups = Partition([instance.groups[p] for p in order], instance.constraint.capacities)
        moved = Instance.from_distances(instance.distances[np.ix_(order, order)], constraint=groups)
        assert optimum(moved, "ilp").lower == 5


def test_building_the_program_ends_at_the_deadline():
    with pytest.raises(TimeoutError):
        BallProgram(two_clusters(), [0, 5], [0] * 6, 100, Stop(deadline=0))
