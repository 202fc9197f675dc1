"""Instances on which the lemmas have no slack, so that a wrong constant in a solver shows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import permutations

import numpy as np

from ..._verify.claim import Claim
from ...check import Verdict
from ...model import Cardinality, Constraint, Fair, Instance, MatrixMetric, Partition, Uniform
from ...model._constraints import Problem
from ...model._triangle import triangle_violation
from ..obligation import Finding, Method, Obligation
from ..smt import queries
from ..smt.bounded_lemmas import covering_ends
from ..smt.metric_lemmas import BALL_COVER, EXCHANGE_COVER
from ..tiers import Tier
from .enumeration import constraints
from .solver_runs import Subject, Trial, enumerated_trial, run_trials

#: Each epsilon with its largest k, which a plain enumeration of the grid can still afford.
_LARGEST_K = {1.0: 4, 0.5: 4, 0.3: 3, 0.1: 3, 0.03: 2, 0.01: 2}
_LARGEST_RADIUS = 100_000
_OTHER_RADII = (1, 13_000, 41_000, _LARGEST_RADIUS)


def rim_instance(problem: Problem, radii: Sequence[int]) -> Instance:
    """Far-apart clusters, each a rim point, its center, and the opposite rim point.

    The first pivot of a cluster is on its rim, and needs the whole of 2r. Under a constraint only
    centers are allowed, so the exchange needs the whole of r. OPT is the sum of the radii.
    """
    k = len(radii)
    distances = np.full((3 * k, 3 * k), 100 * sum(radii))
    for index, radius in enumerate(radii):
        cluster = slice(3 * index, 3 * index + 3)
        distances[cluster, cluster] = radius * np.array([[0, 1, 2], [1, 0, 1], [2, 1, 0]])
    if problem == "sor":
        return Instance(MatrixMetric(distances), Cardinality(k))
    kind = Fair if problem == "fair" else Partition
    constraint = kind(["rim", "center", "rim"] * k, {"rim": 0, "center": k})
    return Instance(MatrixMetric(distances), constraint)


def rims_obligation(problem: Problem, subject: Subject) -> Obligation:
    largest_k = {subject.claim.epsilon: 4} if subject.fixes_epsilon else _LARGEST_K

    def trials() -> Iterator[Trial]:
        for epsilon, k in largest_k.items():
            for radii in _profiles(k):
                yield enumerated_trial(rim_instance(problem, radii), Claim(epsilon, subject.ratio))

    return Obligation(
        f"rims-{problem}",
        Method.TEST,
        "the solver passes where every pivot is on a rim, and only epsilon is to spare",
        f"up to 4 clusters, radii from 1 to {_LARGEST_RADIUS:,}; {subject.describe(*largest_k)}",
        lambda: run_trials(subject, trials()).finding(),
        runs_the_solver=True,
    )


def _profiles(largest_k: int) -> list[tuple[int, ...]]:
    """A tiny radius rounds up by nearly a whole step, which is the worst that Lemma 1 allows."""
    found = [
        (_LARGEST_RADIUS, *[other] * (k - 1))
        for k in range(1, largest_k + 1)
        for other in _OTHER_RADII
    ]
    return list(dict.fromkeys([*found, *(radii[::-1] for radii in found)]))


def countermodels_obligation(problem: Problem, subject: Subject, tier: Tier) -> Obligation:
    return Obligation(
        f"countermodels-{problem}",
        Method.TEST,
        "the solver passes on the countermodels of the sharpened lemmas",
        "those of ball-cover and exchange-cover in every order and under every constraint, and "
        f"of covering-ends for k <= 3; {subject.describe()}; feasibility only where the triangle "
        "inequality was dropped",
        partial(_try_countermodels, problem, subject, tier),
        runs_the_solver=True,
    )


def _try_countermodels(problem: Problem, subject: Subject, tier: Tier) -> Finding:
    if queries.z3 is None:
        return queries.NO_Z3
    trials: list[Trial] = []
    for lemma in (BALL_COVER, EXCHANGE_COVER, covering_ends(tier)):
        for label, distances in queries.countermodels(lemma):
            if distances is None:
                return Finding(Verdict.INCONCLUSIVE, f"{lemma.name}, {label}: no countermodel")
            metric, claim = _in_whole_numbers(distances), subject.claim
            if triangle_violation(metric, count_rounding=True):
                claim = replace(claim, ratio=math.inf)
            trials += (enumerated_trial(each, claim) for each in _instances_on(metric, problem))
    return run_trials(subject, trials).finding()


def _in_whole_numbers(distances: Sequence[Sequence[Fraction]]) -> MatrixMetric:
    """Scaled, so that floats hold the distances exactly."""
    scale = math.lcm(*(d.denominator for row in distances for d in row))
    return MatrixMetric([[float(d * scale) for d in row] for row in distances])


def _instances_on(metric: MatrixMetric, problem: Problem) -> Iterator[Instance]:
    if metric.n > 3:
        yield from (Instance(metric, _at_most(k, problem, metric.n)) for k in (1, 2, 3))
        return
    for order in permutations(range(metric.n)):
        renumbered = MatrixMetric(metric.matrix[np.ix_(order, order)])
        yield from (Instance(renumbered, each) for each in constraints(problem, metric.n))


def _at_most(k: int, problem: Problem, n: int) -> Constraint:
    return {"sor": Cardinality(k), "fair": Fair([0] * n, {0: k}), "matroid": Uniform(k)}[problem]
