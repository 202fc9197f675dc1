"""The regression gate: did anything get worse between two runs?"""

import math
import numbers
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .._io.text.source import FilePath
from .._report.case import Case
from .._report.summary import time_text
from .._text import paragraphs, printable, table
from ..check import Verdict
from ..model import InputError
from ..model._numbers import as_written, show
from .stored import read_cases

_Key = tuple[str, str, float]
_BEST_FIRST = (Verdict.PASS, Verdict.INCONCLUSIVE, Verdict.FAIL)
_LISTED = 30


@dataclass(frozen=True)
class Change:
    """A difference in one case, or for the kind `time` in all of a solver's cases."""

    kind: Literal["verdict", "feasibility", "cost", "missing", "added", "time"]
    solver: str
    case: str
    detail: str
    #: The instance's digest and the epsilon, which with the solver identify the case.
    content: str | None = None
    epsilon: float | None = None


@dataclass(frozen=True)
class Comparison:
    """True only if nothing got worse."""

    regressions: tuple[Change, ...]
    improvements: tuple[Change, ...]
    #: Cases that only the new run has.
    added: tuple[Change, ...]
    #: How many cases both runs have.
    matched: int
    #: How many of those have no feasible solution in either run.
    unmeasured: int
    #: By solver, its total time on the matched cases in the old run and in the new.
    seconds: Mapping[str, tuple[float, float]]
    #: The solvers that have only such cases, so that nothing of theirs was compared.
    unmeasured_solvers: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        if self.regressions:
            return Verdict.FAIL
        return (
            Verdict.PASS if self.matched and not self.unmeasured_solvers else Verdict.INCONCLUSIVE
        )

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        times = [(solver, _time_change(*both)) for solver, both in self.seconds.items()]
        counts = f"{len(self.regressions):,} regression(s) in {self.matched:,} matched cases"
        if self.unmeasured:
            counts += f"; {self.unmeasured:,} had no solution to compare in either run"
        if self.unmeasured_solvers:
            counts += printable(f", which is every case of {', '.join(self.unmeasured_solvers)}")
        blocks = [
            _listed("regressions", self.regressions),
            _listed("improvements", self.improvements),
            _listed("new cases", self.added),
            ["time", *table(times)] if times else [],
            [f"{self.verdict.upper()} ({counts})"],
        ]
        return paragraphs(*blocks)

    def to_dict(self) -> dict[str, Any]:
        """The object that `compare --json` prints."""
        lists = ("regressions", "improvements", "added")
        return {
            "verdict": self.verdict.value,
            **{name: [dict(vars(change)) for change in getattr(self, name)] for name in lists},
            "matched": self.matched,
            "unmeasured": self.unmeasured,
            "unmeasured_solvers": list(self.unmeasured_solvers),
            "seconds": {
                name: {"old": old, "new": new} for name, (old, new) in self.seconds.items()
            },
        }


def compare(
    old: FilePath, new: FilePath, *, threshold: float = 1e-9, time_threshold: float | None = None
) -> Comparison:
    """Compare two runs, each a folder or its results.json. Raises InputError if one is unfinished.

    Cases match by instance content, solver and epsilon. A regression is a worse verdict, a missing
    case, or a cost that rose by more than the share `threshold`, even within the claimed ratio.
    Times count only with a `time_threshold`: the share by which a solver's total may rise.
    """
    slack = _factor(threshold, "threshold")
    time_slack = None if time_threshold is None else _factor(time_threshold, "time threshold")
    before, after = _by_key(read_cases(old)), _by_key(read_cases(new))
    pairs = [(case, after[key]) for key, case in before.items() if key in after]
    seconds = _seconds(pairs)
    regressions = [
        *(_change(b, a, kind) for b, a in pairs if (kind := _how_worse(b, a, slack))),
        *(_alone(case, "missing") for key, case in before.items() if key not in after),
        *(() if time_slack is None else _slower(seconds, time_slack)),
    ]
    improvements = [
        _change(b, a, kind)
        for b, a in pairs
        if (kind := _how_worse(a, b, slack)) and not _how_worse(b, a, slack)
    ]
    added = [_alone(case, "added") for key, case in after.items() if key not in before]
    measured = Counter(b.solver for b, a in pairs if b.feasible or a.feasible)
    silent = tuple(solver for solver in seconds if solver not in measured)
    changes = tuple(regressions), tuple(improvements), tuple(added)
    return Comparison(*changes, len(pairs), len(pairs) - measured.total(), seconds, silent)


def _factor(share: float, place: str) -> Fraction:
    if isinstance(share, bool) or not (isinstance(share, numbers.Real) and 0 <= share < math.inf):
        raise InputError(f"{place}: must be a finite number, 0 or more, got {share!r:.60}")
    return 1 + as_written(share)


def _by_key(cases: Iterable[Case]) -> dict[_Key, Case]:
    """Where a run has one instance under several names, its worst case stands for them."""
    found: dict[_Key, Case] = {}
    for case in cases:
        key = case.content, case.solver, case.epsilon
        found[key] = max(found.get(key, case), case, key=_badness)
    return found


def _badness(case: Case) -> tuple[int, bool, float]:
    return _BEST_FIRST.index(case.verdict), not case.feasible, case.cost or 0.0


def _how_worse(
    before: Case, after: Case, slack: Fraction
) -> Literal["verdict", "feasibility", "cost"] | None:
    if _BEST_FIRST.index(after.verdict) > _BEST_FIRST.index(before.verdict):
        return "verdict"
    if not before.feasible:
        return None
    if not after.feasible:
        return "feasibility"
    # A feasible solution has no cost only if the sum of its radii overflows.
    limit = math.inf if before.cost is None else Fraction(before.cost) * slack
    return "cost" if (math.inf if after.cost is None else after.cost) > limit else None


def _change(before: Case, after: Case, kind: Literal["verdict", "feasibility", "cost"]) -> Change:
    if kind == "cost":
        old, new = (math.inf if case.cost is None else case.cost for case in (before, after))
        share = f" ({100 * (new / old - 1):+.3g} %)" if old else ""
        detail = f"cost {show(old)} -> {show(new)}{share}"
    else:
        detail = f"{_state(before)} -> {_state(after)}{after.detail and ': '}{after.detail}"
    return Change(kind, after.solver, after.title, detail, after.content, after.epsilon)


def _alone(case: Case, kind: Literal["missing", "added"]) -> Change:
    detail = "missing from the new run" if kind == "missing" else _state(case)
    return Change(kind, case.solver, case.title, detail, case.content, case.epsilon)


def _state(case: Case) -> str:
    return f"{case.verdict} ({case.check})" if case.check else case.verdict.value


def _seconds(pairs: Iterable[tuple[Case, Case]]) -> dict[str, tuple[float, float]]:
    totals: dict[str, tuple[float, float]] = {}
    for before, after in pairs:
        old, new = totals.get(before.solver, (0.0, 0.0))
        totals[before.solver] = old + before.seconds, new + after.seconds
    return totals


def _slower(seconds: Mapping[str, tuple[float, float]], slack: Fraction) -> Iterator[Change]:
    for solver, (old, new) in seconds.items():
        if new > old * slack:
            yield Change("time", solver, "all cases", f"time {_time_change(old, new)}")


def _time_change(old: float, new: float) -> str:
    share = f" ({100 * (new / old - 1):+.0f} %)" if old else ""
    return f"{time_text(old)} -> {time_text(new)}{share}"


def _listed(title: str, changes: tuple[Change, ...]) -> list[str]:
    if not changes:
        return []
    counts = Counter(change.kind for change in changes)
    heading = f"{title}: {', '.join(f'{count:,} {kind}' for kind, count in counts.items())}"
    rows = table((change.solver, change.case, change.detail) for change in changes[:_LISTED])
    rest = len(changes) - _LISTED
    return [heading, *rows, *([f"  and {rest:,} more; --json lists them all"] if rest > 0 else [])]
