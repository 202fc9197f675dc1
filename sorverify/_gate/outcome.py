"""What a hunt found, as a value, as JSON and as text."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._generate.posing import Posing
from .._io.documents.instances import instance_to_json
from .._text import brief, paragraphs, printable, table
from .._text.notebook import Displayed, Table
from .._verify.result import Result, broken_check
from .._verify.summary import PROBLEM_NAMES, ball_lines
from ..check import Verdict
from ..model import Instance
from .coverage import Coverage
from .diagnosis import CHANGES

_MAX_SHOWN_POINTS = 30
_MAX_SHOWN_CHARACTERS = 2000
_WIDTH = 80


@dataclass(frozen=True)
class Report:
    """One kind of failure, on the simplest instance that was found for it."""

    result: Result
    #: How many examples failed in this way.
    count: int
    #: Those of offset, scale, duplicates, order and rounding whose removal makes it pass.
    diagnosis: tuple[str, ...]
    #: Where its instance is saved, and the command that replays it.
    path: Path | None
    replay: str | None
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "counterexample": instance_to_json(self.result.instance),
            "finding": _untimed(self.result),
            "count": self.count,
            "diagnosis": list(self.diagnosis),
            "path": self.path and str(self.path),
            "replay": self.replay,
        }

    def rows(self) -> list[tuple[str, object]]:
        ways = ", or ".join(f"{CHANGES[name]} ({name})" for name in self.diagnosis)
        rows = [("diagnosis", ways and f"it passes when {ways}"), ("saved", self.path)]
        return [row for row in (*rows, ("replay", self.replay)) if row[1]]

    def lines(self, title: str) -> list[str]:
        result, instance = self.result, self.result.instance
        lines = [f"{title}, at epsilon {brief(result.epsilon)}:", ""]
        if instance.n <= _MAX_SHOWN_POINTS:
            fields = [(k, json.dumps(v)) for k, v in instance_to_json(instance).items()][2:]
            if all(len(text) <= _MAX_SHOWN_CHARACTERS for _, text in fields):
                lines += [*table(fields), ""]
        if result.solution is not None and len(result.solution.balls) <= _MAX_SHOWN_POINTS:
            lines += [*ball_lines(instance, result.solution), ""]
        lines.append(str(result).rpartition("\n\n")[0])
        return [*lines, "", *table(self.rows())] if self.rows() else lines


@dataclass(frozen=True, kw_only=True, repr=False)
class FuzzResult(Displayed):
    """True only if the verdict is a pass, so `assert fuzz(...)` is a real test."""

    verdict: Verdict
    solver: str
    problem: str
    seed: int
    #: The claim, in words.
    claim: str
    #: How many examples each core gave, up to and including a failing one.
    families: Mapping[str, int]
    #: The largest finite cost / OPT that was shown at each epsilon.
    worst_ratios: Mapping[float, float]
    #: The most points, and the largest k, among the examples that passed.
    largest_n: int
    largest_k: int
    #: The share of the small examples that passed, on which `one-ball` would have failed.
    one_ball_share: float | None
    posing: Posing = field(default_factory=Posing)
    #: How many examples the solver said that it does not apply to.
    skipped: int = 0
    coverage: Coverage = field(default_factory=Coverage)
    #: The first example that failed, shrunk; or the first that could not be decided.
    finding: Result | None = None
    #: Where its instance is saved, and the command that replays it.
    path: Path | None = None
    replay: str | None = None
    #: Each kind of failure. Only `keep_going` finds more than one.
    failures: tuple[Report, ...] = ()
    #: What was left untried and why, and advice on the finding.
    notes: tuple[str, ...] = ()

    @property
    def examples(self) -> int:
        return sum(self.families.values())

    @property
    def worst_ratio(self) -> float | None:
        return max(self.worst_ratios.values(), default=None)

    @property
    def counterexample(self) -> Instance | None:
        failed = self.finding is not None and self.verdict is Verdict.FAIL
        return self.finding.instance if self.finding is not None and failed else None

    @property
    def diagnosis(self) -> tuple[str, ...]:
        return self.failures[0].diagnosis if self.failures else ()

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def to_dict(self) -> dict[str, Any]:
        """The object that `fuzz --json` prints. It holds no timings, so a seed fixes all of it."""
        return {
            "format": "sorverify-fuzz",
            "version": 1,
            "verdict": self.verdict.value,
            "solver": self.solver,
            "problem": self.problem,
            "objective": self.posing.objective,
            "measure": self.posing.measure,
            "features": list(self.posing.features),
            "seed": self.seed,
            "claim": self.claim,
            "examples": self.examples,
            "skipped": self.skipped,
            "families": dict(self.families),
            "coverage": self.coverage.to_dict(),
            "worst_ratio": self.worst_ratio,
            "worst_ratios": [{"epsilon": e, "ratio": r} for e, r in self.worst_ratios.items()],
            "largest_n": self.largest_n,
            "largest_k": self.largest_k,
            "one_ball_share": self.one_ball_share,
            "counterexample": self.counterexample and instance_to_json(self.counterexample),
            "finding": None if self.finding is None else _untimed(self.finding),
            "diagnosis": list(self.diagnosis),
            "path": self.path and str(self.path),
            "replay": self.replay,
            "failures": [failure.to_dict() for failure in self.failures],
            "notes": list(self.notes),
        }

    def __str__(self) -> str:
        notes = [printable(f"note: {note}") for note in self.notes]
        title = printable(f"{self._title()}; claimed: {self.claim}")
        return paragraphs([title], *self._body(), notes, [self.verdict.upper()])

    def _title(self) -> str:
        problem = " ".join([PROBLEM_NAMES[self.problem], *self.posing.flags])
        return f"{self.solver} on {problem}, seed {self.seed}"

    def _headline(self) -> str:
        return f"{self.verdict}: {self._title()}, {self.examples} example(s)"

    def _tables(self) -> Iterator[Table]:
        if self.finding is None:
            yield Table(self._account())
        for report in self._reports():
            check = broken_check(report.result)
            yield Table([(check.name, check.detail), *report.rows()])
        yield Table(("note", note) for note in self.notes)

    def _reports(self) -> tuple[Report, ...]:
        if self.failures or self.finding is None:
            return self.failures
        return (Report(self.finding, 1, (), self.path, self.replay, ()),)

    def _body(self) -> Iterator[list[str]]:
        if self.finding is None:
            yield table(
                ("" if index else name, line)
                for name, text in self._account()
                for index, line in enumerate(textwrap.wrap(text, _WIDTH, break_on_hyphens=False))
            )
        what = "A counterexample" if self.failures else "An undecided example"
        for report in (reports := self._reports()):
            is_only = len(reports) == report.count == 1
            when = "after" if is_only else f"of a kind that failed {report.count} of"
            yield report.lines(f"{what}, {when} {self.examples} example(s)")

    def _account(self) -> Iterator[tuple[str, str]]:
        skips = f", of which {self.skipped} skipped" if self.skipped else ""
        yield (
            "examples",
            f"{self.examples}{skips}, up to n = {self.largest_n}, k = {self.largest_k}",
        )
        for index, (epsilon, ratio) in enumerate(self.worst_ratios.items()):
            yield "" if index else "worst ratio", f"{ratio:.4f} at epsilon {brief(epsilon)}"
        if self.one_ball_share is not None:
            yield "one-ball", f"would have failed on {self.one_ball_share:.0%} of the small ones"
        yield "cores", ", ".join(f"{name} {count}" for name, count in self.families.items())
        yield from self.coverage.rows()


def _untimed(result: Result) -> dict[str, Any]:
    return {key: value for key, value in result.to_dict().items() if key != "seconds"}
