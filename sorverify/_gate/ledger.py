"""The running account of a hunt: what was tried, what came closest, and when to stop."""

import logging
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from .._running.registry import find_solver
from .._verify.result import Result, broken_check
from ..check import Verdict
from ..model import Solution
from .defaults import TIME_LIMIT
from .examiner import (
    MAX_ENUMERATED_POINTS,
    Examiner,
    lost_to_rounding,
    ran_out_of_memory,
    timed_out,
    was_declined,
)
from .scope import Example, Scope

_progress = logging.getLogger("sorverify.progress")


@dataclass(frozen=True)
class Finding:
    example: Example
    result: Result


class HuntOver(BaseException):
    """A failure or a time-out ends the hunt. Not an Exception, so Hypothesis lets it through."""

    def __init__(self, finding: Finding) -> None:
        self.finding = finding


class Ledger:
    def __init__(self, examine: Examiner, budget: int) -> None:
        self.tried: Counter[str] = Counter()
        #: (n, k) of each example that passed.
        self.passed: list[tuple[int, int]] = []
        #: k of those among them that took work: no answer there is free of cost.
        self.worked: list[int] = []
        #: The small ones among them, each after how close it came to the bound.
        self.leads: list[tuple[float, Example]] = []
        self.undecided: list[Finding] = []
        self.worst_ratios: dict[float, float] = {}
        self.one_ball_failures = 0
        self.set_aside = 0
        self.limits: list[str] = []
        self._examine, self._budget = examine, budget
        # What one answer, and a whole ladder, may take before the solver counts as slow. Both are
        # far below the time limit, so that a sound solver meets no example that it cannot finish.
        limit = examine.trial.time_limit or TIME_LIMIT
        self._slow_answer = max(limit / 60, min(limit / 10, 0.1))
        self._slow_ladder = max(limit, TIME_LIMIT) / 4
        self._overhead = math.inf

    @property
    def left(self) -> int:
        return self._budget - self.tried.total()

    def shortfall(self, scope: Scope) -> str | None:
        """Why too little was done for a pass, if it was."""
        least_k = 2 if scope.max_k > 1 and scope.max_points > 2 else 1
        done, floor = sum(k >= least_k for k in self.worked), max(1, min(50, self._budget // 20))
        if done >= floor:
            return None
        return (
            f"a pass needs {floor} passed example(s) with k >= {least_k} and a positive optimum, "
            f"and there were {done}"
        )

    def try_example(self, example: Example) -> float:
        """How much of its allowance the solver used: 1 is right at the bound. Raises HuntOver."""
        return self._record(example, self._examine(example))

    def try_all(self, examples: Iterable[Example]) -> None:
        for example in examples:
            self.try_example(example)

    def climb(self, ladder: Iterable[Example], subject: str) -> bool:
        """Try ever harder examples while the solver keeps up. Whether it answered them all."""
        spent, declined, stop = 0.0, [], None
        for example in ladder:
            result = self._examine(example)
            if ran_out_of_memory(result):
                stop = f"the solver ran out of memory at {_size(example)}"
                break
            if was_declined(result):
                declined.append(f"at {_size(example)} {broken_check(result).detail}")
            else:
                self._record(example, result)
            # What even the easiest example costs, such as starting a program, is not slowness.
            spent += (seconds := max(0.0, result.seconds - self._overhead))
            if seconds > self._slow_answer or spent > self._slow_ladder:
                stop = f"the solver had grown slow by {_size(example)}"
                break
        if declined:
            self.limits.append(f"{len(declined)} {subject} are not counted: {declined[0]}")
        if stop:
            self.limits.append(f"further {subject} were not tried: {stop}")
        return not (declined or stop)

    def note_ratio(self, result: Result) -> None:
        if result.ratio is not None and math.isfinite(result.ratio):
            worst = self.worst_ratios.get(result.epsilon, 0.0)
            self.worst_ratios[result.epsilon] = max(worst, result.ratio)

    def _record(self, example: Example, result: Result) -> float:
        self.tried[example.family] += 1
        _progress.info("fuzz: example %d of %d", self.tried.total(), self._budget)
        if lost_to_rounding(result):
            self.set_aside += 1
            return 0.0
        if result.verdict is Verdict.FAIL or timed_out(result):
            self.note_ratio(result)
            raise HuntOver(Finding(example, result))
        if not result:
            self.undecided.append(Finding(example, result))
            return 0.0
        self.note_ratio(result)
        self._overhead = min(self._overhead, result.seconds)
        self.one_ball_failures += self._one_ball_would_fail(result)
        closeness = (result.ratio or 0.0) / (result.bound or 1.0)
        self.passed.append((example.instance.n, example.instance.k))
        if result.upper if result.optimum else result.cost:
            self.worked.append(example.instance.k)
        if example.instance.n <= MAX_ENUMERATED_POINTS:
            self.leads.append((closeness, example))
        return closeness

    def _one_ball_would_fail(self, result: Result) -> bool:
        bound = self._examine.trial.claim(result.epsilon).bound(result.instance)
        if bound is None or result.optimum is None:
            return False
        baseline = find_solver("one-ball")(result.instance, result.epsilon)
        assert isinstance(baseline, Solution)
        return baseline.exact_cost > bound * result.optimum.exact_upper


def _size(example: Example) -> str:
    return f"n = {example.instance.n}, k = {example.instance.k}, epsilon {example.epsilon:g}"
