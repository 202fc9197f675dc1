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
_RARE_LUCK = 0.001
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
        probability = self.trial.claim.probability
        seed = None if probability is None else self._next_seed()
        first = Finding(example, self._caller(example, self.trial.deterministic)(seed), seed)
        if probability in (None, 1) or not first.is_failure or first.kind[0] == "determinism":
            return first
        seed, risk = fresh_seed(seed, "test"), share_of_risk(next(self._tests))
        return Finding(example, self._tested(example, seed, risk, _LUCK), seed)

    def again(self, finding: Finding) -> Finding:
        """With the same seeds, as a replay has them."""
        example, seed = finding.example, finding.seed
        if seed is not None and finding.was_tested:
            return replace(finding, result=self._tested(example, seed, RISK, _LUCK))
        return replace(finding, result=self._caller(example, self.trial.deterministic)(seed))

    def surely_passes(self, example: Example) -> bool:
        """Under a probability, one lucky call is not enough."""
        if not self(example).result:
            return False
        by_chance = self.trial.claim.probability is not None
        return not by_chance or bool(self._tested(example, self._next_seed(), RISK, _RARE_LUCK))

    def _next_seed(self) -> int:
        return fresh_seed(self.trial.seed, next(self._examples))

    def _tested(self, example: Example, seed: int, risk: float, luck: float) -> Result:
        call, probability = self._caller(example, twice=False), self.trial.claim.probability or 1

        def counted(call_seed: int) -> Result:
            """A miss by rounding is no miss here either, and so ends the test."""
            if not Finding(example, result := call(call_seed)).lost_to_rounding:
                return result
            bound = replace(result.checks[-1], verdict=Verdict.INCONCLUSIVE)
            return replace(result, checks=(*result.checks[:-1], bound))

        return repeat(counted, probability, seed, risk=risk, luck=luck, max_calls=_MAX_REPEATS)

    def _caller(self, example: Example, twice: bool) -> Callable[[int | None], Result]:
        instance, name = example.instance, name_of(self.trial.solver)
        claim = replace(self.trial.claim, epsilon=example.epsilon)
        source = remembered(_source(instance))

        def call(seed: int | None) -> Result:
            made, start = self._attempt(example, seed), time.process_time()
            result = judge(instance, made, claim, source, name, _TRIANGLE_SECONDS)
            self.seconds += max(0.0, time.process_time() - start - _USUAL_ORACLE_SECONDS)
            if result and twice:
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
            if again.witness.keys() & {"declined", "time_limit"}:
                return again
            detail = f"one call answered, and in the next {again.detail}"
            crash = {key: again.witness[key] for key in again.witness.keys() & {"error", "stack"}}
            return Check("determinism", Verdict.FAIL, detail, crash)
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
