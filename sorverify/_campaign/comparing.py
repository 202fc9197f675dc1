"""The regression gate: did anything get worse between two runs?"""

import math
import numbers
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Literal

from .._io.text.source import FilePath
from .._report.case import Case
from ..check import Verdict
from ..model import InputError
from ..model._numbers import as_written, show
from .comparison import Change, Comparison, time_change
from .stored import read_cases

_Key = tuple[str, str, float, int | None]
_BEST_FIRST = (Verdict.PASS, Verdict.INCONCLUSIVE, Verdict.FAIL)
_ABOUT = (
    *("instance", "content", "problem", "objective", "measure", "outliers"),
    *("n", "k", "solver", "epsilon", "seed"),
)


def compare(
    old: FilePath, new: FilePath, *, threshold: float = 1e-9, time_threshold: float | None = None
) -> Comparison:
    """Compare two runs, each a folder or its results.json. Raises InputError if one is unfinished.

    Cases match by instance content, solver, epsilon and seed. A regression is a worse verdict, a
    missing case, or a cost that rose by more than the share `threshold`, even within the claimed
    ratio. Times count only with a `time_threshold`: the share by which a solver's total may rise.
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
    records = tuple(_record(before.get(key), after.get(key), slack) for key in before | after)
    return Comparison(*changes, len(pairs), len(pairs) - measured.total(), seconds, silent, records)


def _factor(share: float, place: str) -> Fraction:
    if isinstance(share, bool) or not (isinstance(share, numbers.Real) and 0 <= share < math.inf):
        raise InputError(f"{place}: must be a finite number, 0 or more, got {share!r:.60}")
    return 1 + as_written(share)


def _by_key(cases: Iterable[Case]) -> dict[_Key, Case]:
    """Where a run has one instance under several names, its worst case stands for them."""
    found: dict[_Key, Case] = {}
    for case in cases:
        key = case.content, case.solver, case.epsilon, case.seed
        found[key] = max(found.get(key, case), case, key=_badness)
    return found


def _badness(case: Case) -> tuple[int, bool, Fraction | float]:
    return _BEST_FIRST.index(case.verdict), not case.feasible, _cost(case)


def _how_worse(
    before: Case, after: Case, slack: Fraction
) -> Literal["verdict", "feasibility", "cost"] | None:
    if _BEST_FIRST.index(after.verdict) > _BEST_FIRST.index(before.verdict):
        return "verdict"
    if not before.feasible:
        return None
    if not after.feasible:
        return "feasibility"
    return "cost" if _cost(after) > _cost(before) * slack else None


def _cost(case: Case) -> Fraction | float:
    """A feasible solution has none only if the sum of its radii overflows."""
    return math.inf if case.exact_cost is None else case.exact_cost


def _change(before: Case, after: Case, kind: Literal["verdict", "feasibility", "cost"]) -> Change:
    if kind == "cost":
        old, new = _cost(before), _cost(after)
        share = f" ({float(100 * (new / old - 1)):+.3g} %)" if new < old * 10**300 else ""
        texts = (case.wide_cost or show(_cost(case)) for case in (before, after))
        detail = f"cost {' -> '.join(texts)}{share}"
    else:
        detail = f"{_state(before)} -> {_state(after)}{after.detail and ': '}{after.detail}"
    return Change(kind, after.solver, after.title, detail, after.content, after.epsilon, after.seed)


def _alone(case: Case, kind: Literal["missing", "added"]) -> Change:
    detail = "missing from the new run" if kind == "missing" else _state(case)
    return Change(kind, case.solver, case.title, detail, case.content, case.epsilon, case.seed)


def _state(case: Case) -> str:
    return f"{case.verdict} ({case.check})" if case.check and not case.skipped else case.outcome


def _seconds(pairs: Iterable[tuple[Case, Case]]) -> dict[str, tuple[float, float]]:
    totals: dict[str, tuple[float, float]] = {}
    for before, after in pairs:
        old, new = totals.get(before.solver, (0.0, 0.0))
        totals[before.solver] = old + before.seconds, new + after.seconds
    return totals


def _slower(seconds: Mapping[str, tuple[float, float]], slack: Fraction) -> Iterator[Change]:
    for solver, (old, new) in seconds.items():
        if new > old * slack:
            yield Change("time", solver, "all cases", f"time {time_change(old, new)}")


def _record(before: Case | None, after: Case | None, slack: Fraction) -> dict[str, Any]:
    case = after or before
    assert case is not None
    kind: str | None
    if before is None or after is None:
        change, kind = ("added", "added") if before is None else ("regression", "missing")
    elif kind := _how_worse(before, after, slack):
        change = "regression"
    else:
        kind = _how_worse(after, before, slack)
        change = "improvement" if kind else "same"
    sides = {
        f"{side}_{name}": each and getattr(each, "outcome" if name == "verdict" else name)
        for name in ("verdict", "cost", "ratio", "seconds")
        for side, each in (("old", before), ("new", after))
    }
    return {
        **{name: getattr(case, name) for name in _ABOUT},
        "change": change,
        "kind": kind,
        **sides,
    }
