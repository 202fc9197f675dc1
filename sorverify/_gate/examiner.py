"""Running the solver on one example, and judging its answer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count

from .._running.attempt import Attempt
from .._running.registry import Solver, name_of
from .._running.runner import Runner, open_runner
from .._verify.claim import Claim
from .._verify.optima import consult, optimum, stop_after
from .._verify.repetition import RISK, fresh_seed, repeat, share_of_risk
from .._verify.result import Result
from .._verify.verification import OptimumSource, judge, remembered
from ..check import Check, Verdict
from ..model import EffortLimitError, Instance, MatrixMetric, Solution
from .finding import Finding
from .scope import MATRIX_POINTS, SMALL_POINTS, Example

_ORACLE_SECONDS = 5.0
_USUAL_ORACLE_SECONDS = 0.1
_TRIANGLE_SECONDS = 30.0
# A pass after a miss need only be likely: the run goes on to many other examples.
_LUCK = 0.2
_MAX_REPEATS = 1000
_MANY_COLUMNS = 8


@dataclass(frozen=True)
class Trial:
    """A solver, and what it is held to on every example."""

    solver: str | Solver
    #: At each example's own epsilon.
    claim: Claim
    time_limit: float | None = None
    deterministic: bool = False
    seed: int = 0

    @contextmanager
    def examiner(self) -> Iterator["Examiner"]:
        """An examiner with a worker of its own."""
        with open_runner(self.solver, time_limit=self.time_limit, quiet=True) as run:
            yield Examiner(self, run)


class Examiner:
    def __init__(self, trial: Trial, run: Runner) -> None:
        self.trial, self._run = trial, run
        #: The time that the solver has taken so far, and the oracle beyond its usual.
        self.seconds = 0.0
        self._examples, self._tests = count(), count(1)

    def __call__(self, example: Example) -> Finding:
        """The verdict on one example. Under a probability, a miss only starts a test."""
        call, probability = self._caller(example), self.trial.claim.probability
        if probability is None:
            return Finding(example, call(None))
        result = call(seed := fresh_seed(self.trial.seed, next(self._examples)))
        first = Finding(example, result, seed)
        if probability == 1 or result.verdict is not Verdict.FAIL or first.is_set_aside:
            return first
        seed, risk = fresh_seed(seed, "test"), share_of_risk(next(self._tests))
        return Finding(example, self._tested(call, seed, risk), seed)

    def again(self, finding: Finding) -> Finding:
        """With the same seeds, as a replay has them."""
        call = self._caller(finding.example)
        if finding.seed is None or self.trial.claim.probability == 1:
            return replace(finding, result=call(finding.seed))
        return replace(finding, result=self._tested(call, finding.seed, RISK))

    def _tested(self, call: Callable[[int], Result], seed: int, risk: float) -> Result:
        probability = self.trial.claim.probability or 1
        return repeat(call, probability, seed, risk=risk, luck=_LUCK, max_calls=_MAX_REPEATS)

    def _caller(self, example: Example) -> Callable[[int | None], Result]:
        instance, name = example.instance, name_of(self.trial.solver)
        claim = replace(self.trial.claim, epsilon=example.epsilon)
        source = remembered(_source(instance))

        def call(seed: int | None) -> Result:
            made, start = self._attempt(example, seed), time.process_time()
            result = judge(instance, made, claim, source, name, _TRIANGLE_SECONDS)
            self.seconds += max(0.0, time.process_time() - start - _USUAL_ORACLE_SECONDS)
            if result and self.trial.deterministic:
                return replace(result, checks=(*result.checks, self._repeated(example, seed, made)))
            return result

        return call

    def _attempt(self, example: Example, seed: int | None) -> Attempt:
        start, processor_start = time.perf_counter(), time.process_time()
        try:
            made = self._run(example.instance, example.epsilon, seed)
        except EffortLimitError as refusal:
            detail = f"the solver declined: {refusal}"
            check = Check("solver", Verdict.INCONCLUSIVE, detail, {"declined": True})
            made = Attempt(
                check, time.perf_counter() - start, time.process_time() - processor_start
            )
        # A busy machine should not make a solver look slow, but one that waits must not hide it.
        made = replace(made, seconds=max(made.processor_seconds, made.seconds / 5))
        self.seconds += made.seconds
        return made

    def _repeated(self, example: Example, seed: int | None, first: Attempt) -> Check:
        again = self._attempt(example, seed).outcome
        if isinstance(again, Check):
            return again
        assert isinstance(first.outcome, Solution)
        before, after = (
            each.labels or each.bare_centers or sorted(map(tuple, each.balls))
            for each in (first.outcome, again)
        )
        if before == after:
            return Check("determinism", Verdict.PASS, "a second call gave the same balls")
        return Check("determinism", Verdict.FAIL, f"one call gave {before}, and the next {after}")


def _source(instance: Instance) -> OptimumSource:
    if instance.n <= SMALL_POINTS:
        return lambda _: optimum(_tabulated(instance), "brute")
    return lambda decides: consult(
        _tabulated(instance), "certified", stop_after(_ORACLE_SECONDS, decides)
    )


def _tabulated(instance: Instance) -> Instance:
    """The same distances, which an oracle reads faster from a matrix than from many columns."""
    wide = instance.points is not None and instance.points.shape[1] > _MANY_COLUMNS
    if not wide or instance.n > MATRIX_POINTS // 4 or instance.measure == "free":
        return instance
    return replace(instance, metric=MatrixMetric(instance.distances))
