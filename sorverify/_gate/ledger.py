"""The course of a hunt: what failed, what came closest, and when a stage has had enough."""

import logging
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from .._verify.result import broken_check
from .account import Account
from .defaults import EXAMPLES, TIME_LIMIT
from .examiner import Examiner
from .finding import Finding
from .scope import SMALL_POINTS, Example, Scope, Size
from .supply import Supply

# An example that took longer is no place to climb from.
_MAX_LEAD_SECONDS = 0.5
_FEW_COLUMNS = 4
_MAX_LEAD_K = 4
_MAX_DRAWS = 20
_KEPT_BELOW = "the later stages left out the examples near and beyond those sizes"
_progress = logging.getLogger("sorverify.progress")


class HuntOver(BaseException):
    """A failure or a time-out ends the hunt. Not an Exception, so Hypothesis lets it through."""


@dataclass(frozen=True)
class Stage:
    """So many examples, or fewer if the examiner's clock runs out."""

    count: int
    last_example: int
    last_second: float


class Ledger:
    def __init__(self, examine: Examiner, scope: Scope, budget: int, *, keep_going: bool) -> None:
        self.account = Account(scope, floor=max(1, min(50, budget // 20)))
        #: The first failure of each kind, and how often that kind came up.
        self.failures: dict[object, Finding] = {}
        self.recurrences: Counter[object] = Counter()
        self.undecided: list[Finding] = []
        #: Examples that passed, each after how close it came to the bound.
        self.leads: list[tuple[float, Example]] = []
        self._examine, self._budget, self._keep_going = examine, budget, keep_going
        self._scope = scope
        # What one answer, and a whole stage, may take before the solver counts as slow. The first
        # is far below the time limit, so that a sound solver meets nothing that it cannot finish.
        limit = examine.trial.time_limit or TIME_LIMIT
        self._slow_answer = max(limit / 60, min(limit / 10, 0.1))
        self._slow_stage = max(limit, TIME_LIMIT) / 2 * max(1, budget / EXAMPLES)
        self._overhead, self._replay_seconds = math.inf, 0.0
        self._slow_sizes: list[Size] = []
        self._max_columns, self._can_narrow = scope.max_columns, scope.around is None

    @property
    def left(self) -> int:
        return max(0, self._budget - self.account.fresh)

    def stage(self, count: int) -> Stage:
        last = self.account.fresh + min(count, self.left)
        return Stage(count, last, self._examine.seconds + self._slow_stage)

    def has_room(self, stage: Stage) -> bool:
        """However slow the solver is, it gets the examples that a pass needs."""
        if self.account.fresh >= stage.last_example:
            return False
        is_late = self._examine.seconds >= stage.last_second and self.account.has_reached_floor
        self.account.was_hurried |= is_late
        return not is_late

    def replay(self, examples: Iterable[Example]) -> None:
        """The solver may decline those beyond the core, as it may while climbing."""
        declined = []
        for example in examples:
            if example.columns <= self._max_columns:
                finding = self._examine(example)
                if finding.was_declined and not self._scope.is_core(example):
                    declined.append(broken_check(finding.result).detail)
                else:
                    self._record(finding)
        self._note_declined(declined, "saved examples")
        self._replay_seconds = self._examine.seconds

    def try_example(self, example: Example) -> float:
        """How much of its allowance the solver used: 1 is right at the bound. Raises HuntOver."""
        return 0.0 if example.columns > self._max_columns else self._record(self._examine(example))

    def try_some(self, examples: Iterable[Example], count: int) -> None:
        stage, offered = self.stage(count), iter(examples)
        while self.has_room(stage):
            self.try_example(next(offered))

    def keep_pace(self) -> None:
        """Cut the budget to what the examples so far say that a few stages' time will buy."""
        tried = self.account.fresh
        pace = (self._examine.seconds - self._replay_seconds) / max(tried, 1)
        if pace * self.left > (seconds := 4 * self._slow_stage):
            self._budget = tried + int(seconds / pace)

    def within_reach(self, sizes: list[Size]) -> list[Size]:
        """Those on no more points than have passed, and clear of each size that ended a climb."""
        sizes = [size for size in sizes if size.n <= self.account.largest["n"]]
        kept = [size for size in sizes if all(_is_clear_of(size, s) for s in self._slow_sizes)]
        if len(kept) < len(sizes) and _KEPT_BELOW not in self.account.untried:
            self.account.untried.append(_KEPT_BELOW)
        return kept

    def climb(
        self, sizes: list[Size], supply: Supply, subject: str, cores: str | None = None
    ) -> bool:
        """Try ever harder sizes while the solver keeps up. Whether it answered them all.

        A slow answer ends the climb for its k and above. Smaller ones go on, but k = 1 not far:
        it is drawn so seldom that its steps are too long to see slowness coming.
        """
        spent, declined, stops, too_large = 0.0, [], [], math.inf
        max_points = math.inf
        for size in sizes:
            if size.k >= too_large or size.n > max_points:
                continue
            before = self._examine.seconds
            drawn = (supply.example(size, cores) for _ in range(_MAX_DRAWS))
            # Some cores never come in few columns.
            if not (example := next((e for e in drawn if e.columns <= self._max_columns), None)):
                continue
            finding = self._examine(example)
            if finding.was_declined:
                declined.append(f"at {size} {broken_check(finding.result).detail}")
            elif not finding.ran_out_of_memory:
                self._record(finding)
            # What even the easiest example costs, such as starting a program, is not slowness.
            overhead = min(self._overhead, finding.result.seconds)
            spent += self._examine.seconds - before - overhead
            if finding.ran_out_of_memory:
                stops.append(f"the solver ran out of memory at {size}")
                too_large = 0
            elif finding.result.seconds - overhead > self._slow_answer:
                stops.append(f"the solver had grown slow by {size}")
                too_large, max_points = size.k, 4 * size.n if size.k == 2 else math.inf
            elif spent > self._slow_stage:
                stops.append(f"their time was up at {size}")
                too_large = 0
            if size.k >= too_large:
                self._slow_sizes.append(size)
        self._note_declined(declined, subject)
        if stops:
            self.account.untried.append(f"further {subject} were not tried: {'; '.join(stops)}")
        return not (declined or stops)

    def _note_declined(self, reasons: list[str], subject: str) -> None:
        if reasons:
            self.account.untried.append(f"{len(reasons)} {subject} are not counted: {reasons[0]}")

    def _record(self, finding: Finding) -> float:
        example, result = finding.example, finding.result
        self.account.add(finding)
        _progress.info("fuzz: example %d of %d", self.account.fresh, self._budget)
        if finding.is_failure:
            self.failures.setdefault(finding.kind, finding)
            self.recurrences[finding.kind] += 1
            if not self._keep_going:
                raise HuntOver
        elif finding.timed_out:
            self.undecided.insert(0, finding)
            if not (self._can_narrow and example.columns > _FEW_COLUMNS):
                raise HuntOver
            # There can be no pass now, but narrower examples may still show a fault.
            self._max_columns = _FEW_COLUMNS
        elif result:
            self._overhead = min(self._overhead, result.seconds)
            closeness = (finding.ratio or 0.0) / (result.bound or 1.0)
            if example.instance.k <= _MAX_LEAD_K and result.seconds < _MAX_LEAD_SECONDS:
                self.leads.append((closeness, example))
            return closeness
        elif finding.skipped_because is None and not finding.is_set_aside:
            self.undecided.append(finding)
        return 0.0


def _is_clear_of(size: Size, slow: Size) -> bool:
    """One center fewer is not enough, since many more points may come in its place."""
    was_for_epsilon = slow.n <= SMALL_POINTS and slow.epsilon < min(size.epsilon, 0.5)
    return was_for_epsilon or size.n < slow.n or size.k < slow.k - 1
