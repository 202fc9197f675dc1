"""Running the solver on one example, and judging its answer."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from .._running.attempt import Attempt
from .._running.registry import Solver, name_of
from .._running.runner import Runner, open_runner
from .._verify.claim import Claim
from .._verify.optima import audited, optimum
from .._verify.result import Result, broken_check
from .._verify.verification import OptimumSource, judge, oracle_source
from ..check import Check, Verdict
from ..check._verdict import FEW_ULPS
from ..model import EffortLimitError, Instance, Optimum, Solution
from .scope import Example

MAX_ENUMERATED_POINTS = 12
_ORACLE_SECONDS = 60.0
_EXACT_SUM_BITS = 49


@dataclass(frozen=True)
class Trial:
    """A solver, and what it is held to on every example."""

    solver: str | Solver
    ratio: float | None
    tolerance: float
    time_limit: float | None
    deterministic: bool

    def claim(self, epsilon: float) -> Claim:
        return Claim(epsilon, self.ratio, self.tolerance)

    @contextmanager
    def examiner(self) -> Iterator["Examiner"]:
        """An examiner with a worker of its own."""
        with open_runner(self.solver, time_limit=self.time_limit, quiet=True) as run:
            yield Examiner(self, run)


@dataclass(frozen=True)
class Examiner:
    trial: Trial
    run: Runner

    def __call__(self, example: Example, source: OptimumSource | None = None) -> Result:
        """The verdict on one example. A refusal is inconclusive."""
        claim, name = self.trial.claim(example.epsilon), name_of(self.trial.solver)
        made = self._attempt(example)
        # A busy machine should not make a solver look slow, but one that waits must not hide it.
        made = replace(made, seconds=max(made.processor_seconds, made.seconds / 10))
        result = judge(example.instance, made, claim, source or _source(example), name)
        if result and self.trial.deterministic:
            return replace(result, checks=(*result.checks, self._repeated(example, made)))
        return result

    def _attempt(self, example: Example) -> Attempt:
        start = time.perf_counter()
        try:
            return self.run(example.instance, example.epsilon)
        except EffortLimitError as refusal:
            detail = f"the solver declined: {refusal}"
            check = Check("solver", Verdict.INCONCLUSIVE, detail, {"declined": True})
            return Attempt(check, time.perf_counter() - start)

    def _repeated(self, example: Example, first: Attempt) -> Check:
        again = self._attempt(example).outcome
        if isinstance(again, Check):
            return again
        assert isinstance(first.outcome, Solution)
        before, after = (sorted(map(tuple, each.balls)) for each in (first.outcome, again))
        if before == after:
            return Check("determinism", Verdict.PASS, "a second call gave the same balls")
        return Check("determinism", Verdict.FAIL, f"one call gave {before}, and the next {after}")


def was_declined(result: Result) -> bool:
    return any("declined" in check.witness for check in result.checks)


def timed_out(result: Result) -> bool:
    return any("time_limit" in check.witness for check in result.checks)


def ran_out_of_memory(result: Result) -> bool:
    return any(check.witness.get("error", "").endswith("MemoryError") for check in result.checks)


def lost_to_rounding(result: Result) -> bool:
    """A bound missed by a few ulps, where sums of distances round.

    A solver that adds floats cannot tell sqrt(2) + sqrt(8) from sqrt(18). Such an example is too
    sharp to judge by, so it counts neither for nor against the solver.
    """
    if result or result.optimum is None or result.solution is None or result.bound is None:
        return False
    limit = Fraction(result.bound) * result.optimum.exact_lower * (1 + FEW_ULPS)
    narrow = broken_check(result).name == "bound" and result.solution.exact_cost <= limit
    return narrow and not _sums_are_exact(result.instance)


def _sums_are_exact(instance: Instance) -> bool:
    for _, block in instance.metric.blocks():
        if (np.ldexp(block, _EXACT_SUM_BITS - np.frexp(block.max())[1]) % 1).any():
            return False
    return True


def _source(example: Example) -> OptimumSource:
    instance, best = example.instance, example.optimal
    if best is not None:
        return lambda _: audited(instance, Optimum(best.exact_cost, best, oracle="by construction"))
    if instance.n <= MAX_ENUMERATED_POINTS:
        return lambda _: optimum(instance, "brute")
    return oracle_source(instance, "auto", _ORACLE_SECONDS)
