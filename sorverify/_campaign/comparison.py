"""What changed between two runs, as a value, as text and as records."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from .._report.summary import time_text
from .._text import paragraphs, printable, table
from .._text.notebook import Displayed, Table
from ..check import Verdict

_LISTED = 30


@dataclass(frozen=True)
class Change:
    """A difference in one case, or for the kind `time` in all of a solver's cases."""

    kind: Literal["verdict", "feasibility", "cost", "missing", "added", "time"]
    solver: str
    case: str
    detail: str
    #: With the solver, these identify the case. `content` is the instance's digest.
    content: str | None = None
    epsilon: float | None = None
    seed: int | None = None


@dataclass(frozen=True, repr=False)
class Comparison(Displayed):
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
    _records: tuple[Mapping[str, Any], ...] = field(default=(), compare=False)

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
        times = ["time", *table(self._times())] if self.seconds else []
        lists = (_listed(title, changes) for title, changes in self._lists().items())
        return paragraphs(*lists, times, [self._headline()])

    def _headline(self) -> str:
        counts = f"{len(self.regressions):,} regression(s) in {self.matched:,} matched cases"
        if self.unmeasured:
            counts += f"; {self.unmeasured:,} had no solution to compare in either run"
        if self.unmeasured_solvers:
            counts += printable(f", which is every case of {', '.join(self.unmeasured_solvers)}")
        return f"{self.verdict.upper()} ({counts})"

    def _tables(self) -> Iterator[Table]:
        for title, changes in self._lists().items():
            rows = [(change.kind, change.solver, change.case, change.detail) for change in changes]
            yield Table(rows, (title, "solver", "case", "change"))
        yield Table(self._times(), ("solver", "time"))

    def _lists(self) -> dict[str, tuple[Change, ...]]:
        return {
            "regressions": self.regressions,
            "improvements": self.improvements,
            "new cases": self.added,
        }

    def _times(self) -> Iterable[tuple[str, str]]:
        return [(solver, time_change(*both)) for solver, both in self.seconds.items()]

    def records(self) -> list[dict[str, Any]]:
        """A flat row per case of either run, with its old and new figures, for a DataFrame."""
        return list(map(dict, self._records))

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


def time_change(old: float, new: float) -> str:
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
