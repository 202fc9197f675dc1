"""The outcome of a run, as a value, as text and as records."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from .._report import summary
from .._report.exports import as_record
from .._report.tally import Tally
from .._text import printable
from .._text.notebook import Displayed, Table
from ..check import Verdict
from ..model import InputError
from .folder import RESULTS
from .stored import read_cases


@dataclass(frozen=True, repr=False)
class CampaignResult(Displayed):
    """True only for a pass. The cases themselves are in the folder's results.json."""

    verdict: Verdict
    cases: int
    failed: int
    inconclusive: int
    #: How many of the cases an interrupted run had already stored.
    resumed: int
    out: Path
    #: Cases that a solver declined as outside its preconditions. They are in no other count.
    skipped: int
    _summary: str
    _verdict_line: str
    _shown: tuple[Table, ...] = field(compare=False)
    #: Its results.json, and when that was written.
    _stored: tuple[Path, int] = field(compare=False)

    @classmethod
    def of(cls, tally: Tally, resumed: int, out: Path) -> Self:
        total, file = tally.total, (out / RESULTS).absolute()
        faults, rest = summary.fault_rows(tally, 10)
        return cls(
            tally.verdict,
            total.cases,
            total.verdicts[Verdict.FAIL],
            total.verdicts[Verdict.INCONCLUSIVE],
            resumed,
            out,
            total.skipped,
            summary.as_text(tally),
            summary.verdict_line(tally),
            (
                Table(summary.rows(tally), summary.COLUMNS),
                Table(faults, summary.FAULT_COLUMNS),
                Table([[note] for note in (*rest, *summary.solver_notes(tally))]),
            ),
            (file, file.stat().st_mtime_ns),
        )

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        resumed = f"resumed after {self.resumed:,} cases\n" if self.resumed else ""
        page = printable(str(self.out / "report.html"))
        return f"{resumed}{self._summary}\nreport: {page}"

    def to_dict(self) -> dict[str, Any]:
        """The object that `run --json` prints."""
        keys = ("cases", "failed", "inconclusive", "skipped", "resumed")
        counts = {key: getattr(self, key) for key in keys}
        return {"verdict": self.verdict.value, **counts, "out": str(self.out)}

    def records(self) -> list[dict[str, Any]]:
        """A flat row per case, for `pandas.DataFrame`. They are read from the run's folder."""
        file, written = self._stored
        cases = read_cases(file)
        if file.stat().st_mtime_ns != written:
            raise InputError(f"{file}: it has been replaced since this run, and is another's now")
        return list(map(as_record, cases))

    def _headline(self) -> str:
        return self._verdict_line

    def _tables(self) -> Iterable[Table]:
        return self._shown
