"""Running a solver on every small world, smallest first."""

import logging
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from ..._running.pool import Lost, map_in_order
from ..._verify.summary import PROBLEM_NAMES
from ...check import Verdict
from ...model import Instance, MatrixMetric
from ...model._constraints import Problem
from ..obligation import Finding, Method, Obligation
from ..tiers import Tier
from .enumeration import PALETTES, Integers, Optima, constraints, metrics
from .solver_runs import Subject, Tally, Trial, run_trials

_BATCH_INSTANCES = 10_000
_CONSTRAINTS = {"sor": "k", "fair": "grouping with quotas", "matroid": "matroid"}
_progress = logging.getLogger("sorverify.progress")


@dataclass(frozen=True)
class _Batch:
    """Some metrics on n points, each to be tried under every constraint."""

    problem: Problem
    matrices: Integers

    def trials(self, subject: Subject) -> Iterator[Trial]:
        n, claim = self.matrices.shape[1], subject.claim
        every = constraints(self.problem, n)
        optima = Optima(n, every)
        for matrix in self.matrices:
            metric = MatrixMetric(matrix)
            for constraint, opt in zip(every, optima.of(matrix), strict=True):
                yield Trial(Instance(metric, constraint), claim, Fraction(opt))


def worlds_obligation(problem: Problem, subject: Subject, tier: Tier, jobs: int) -> Obligation:
    palettes = " or ".join(f"{{{', '.join(map(str, each))}}}" for each in PALETTES)
    scope = (
        f"every metric on up to {tier.world_points} points with distances in {palettes}, every "
        f"{_CONSTRAINTS[problem]}; {subject.describe()}; every point order"
    )
    if not _in_every_order(problem, tier, tier.world_points):
        scope += (
            f" on up to {tier.ordered_points} points, and on {tier.world_points} points each "
            "instance in at least one order"
        )
    return Obligation(
        f"worlds-{problem}",
        Method.EXHAUSTIVE,
        f"the solver is feasible and within its ratio on all small {PROBLEM_NAMES[problem]} worlds",
        scope,
        partial(_sweep, problem, subject, tier, jobs),
        runs_the_solver=True,
    )


def _in_every_order(problem: Problem, tier: Tier, n: int) -> bool:
    return problem == "sor" or n <= tier.ordered_points


def world_counts(problem: Problem, tier: Tier) -> list[dict[str, int]]:
    """For each n, how many metrics are tried, and under how many constraints."""
    rows = []
    for n in range(1, tier.world_points + 1):
        spaces = len(metrics(n, _in_every_order(problem, tier, n)))
        each = len(constraints(problem, n))
        rows.append({"n": n, "metrics": spaces, "constraints": each, "instances": spaces * each})
    return rows


def _sweep(problem: Problem, subject: Subject, tier: Tier, jobs: int) -> Finding:
    counts = world_counts(problem, tier)
    total = sum(row["instances"] for row in counts)
    tally = Tally()
    # In order, so that the first failure is the same for any number of jobs.
    tallies = map_in_order(partial(_run_batch, subject), _batches(problem, tier), jobs)
    with closing(tallies):
        for later in tallies:
            if isinstance(later, Lost):
                return Finding(Verdict.INCONCLUSIVE, f"a batch was lost: {later.cause}")
            tally = tally.followed_by(later)
            if tally.stopped_at is not None:
                break
            _progress.info("worlds-%s: %s of %s", problem, f"{tally.passed:,}", f"{total:,}")
    assert tally.stopped_at is not None or tally.passed + tally.declined == total
    return tally.finding(worlds=counts)


def _batches(problem: Problem, tier: Tier) -> Iterator[_Batch]:
    for n in range(1, tier.world_points + 1):
        matrices = metrics(n, _in_every_order(problem, tier, n))
        size = max(1, _BATCH_INSTANCES // len(constraints(problem, n)))
        for start in range(0, len(matrices), size):
            yield _Batch(problem, matrices[start : start + size])


def _run_batch(subject: Subject, batch: _Batch) -> Tally:
    return run_trials(subject, batch.trials(subject))
