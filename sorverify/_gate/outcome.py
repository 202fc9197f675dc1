"""What a hunt found, as a value, as JSON and as text."""

import json
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._io.documents.instances import instance_to_json
from .._text import brief, paragraphs, printable, table
from .._verify.result import Result
from .._verify.summary import PROBLEM_NAMES, ball_lines
from ..check import Verdict
from ..model import Instance

_MAX_SHOWN_POINTS = 30


@dataclass(frozen=True, kw_only=True)
class FuzzResult:
    """True only if the verdict is a pass, so `assert fuzz(...)` is a real test."""

    verdict: Verdict
    solver: str
    problem: str
    seed: int
    #: The claim, in words.
    claim: str
    #: How many examples each family gave, up to and including a failing one.
    families: Mapping[str, int]
    #: The largest finite cost / OPT at each epsilon.
    worst_ratios: Mapping[float, float]
    #: The most points, and the largest k, among the examples that passed.
    largest_n: int
    largest_k: int
    #: The share of the passed examples on which `one-ball` would have failed.
    one_ball_share: float | None
    #: The example that failed, shrunk; or the first that could not be decided.
    finding: Result | None = field(default=None, repr=False)
    #: Where its instance is saved, and the command that replays it.
    path: Path | None = None
    replay: str | None = None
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

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def to_dict(self) -> dict[str, Any]:
        """The object that `fuzz --json` prints. It holds no timings, so a seed fixes all of it."""
        finding = None if self.finding is None else self.finding.to_dict()
        return {
            "format": "sorverify-fuzz",
            "version": 1,
            "verdict": self.verdict.value,
            "solver": self.solver,
            "problem": self.problem,
            "seed": self.seed,
            "claim": self.claim,
            "examples": self.examples,
            "families": dict(self.families),
            "worst_ratio": self.worst_ratio,
            "worst_ratios": [{"epsilon": e, "ratio": r} for e, r in self.worst_ratios.items()],
            "largest_n": self.largest_n,
            "largest_k": self.largest_k,
            "one_ball_share": self.one_ball_share,
            "counterexample": self.counterexample and instance_to_json(self.counterexample),
            "finding": finding and {key: finding[key] for key in finding if key != "seconds"},
            "path": self.path and str(self.path),
            "replay": self.replay,
            "notes": list(self.notes),
        }

    def __str__(self) -> str:
        title = f"{self.solver} on {PROBLEM_NAMES[self.problem]}, seed {self.seed}"
        blocks = [
            [printable(f"{title}; claimed: {self.claim}")],
            self._account() if self.finding is None else self._finding(self.finding),
            [printable(f"note: {note}") for note in self.notes],
            [self.verdict.upper()],
        ]
        return paragraphs(*blocks)

    def _account(self) -> list[str]:
        counts = ", ".join(f"{name}\0{count}" for name, count in self.families.items())
        rows = [("examples", f"{self.examples}, up to n = {self.largest_n}, k = {self.largest_k}")]
        rows += [
            ("", line.replace("\0", " "))
            for line in textwrap.wrap(counts, 70, break_on_hyphens=False)
        ]
        rows += [
            ("" if index else "worst ratio", f"{ratio:.4f} at epsilon {brief(epsilon)}")
            for index, (epsilon, ratio) in enumerate(self.worst_ratios.items())
        ]
        if self.one_ball_share is not None:
            rows.append(("one-ball", f"would have failed on {self.one_ball_share:.0%} of them"))
        return table(rows)

    def _finding(self, finding: Result) -> list[str]:
        what = "A counterexample" if self.verdict is Verdict.FAIL else "An undecided example"
        lines = [
            f"{what}, after {self.examples} example(s), at epsilon {brief(finding.epsilon)}:",
            "",
        ]
        if finding.instance.n <= _MAX_SHOWN_POINTS:
            fields = list(instance_to_json(finding.instance).items())[2:]
            lines += [*table((key, json.dumps(value)) for key, value in fields), ""]
        if finding.solution is not None and len(finding.solution.balls) <= _MAX_SHOWN_POINTS:
            lines += [*ball_lines(finding.instance, finding.solution), ""]
        lines.append(str(finding).rpartition("\n\n")[0])
        places = [("saved", self.path), ("replay", self.replay)]
        return [*lines, "", *table(row for row in places if row[1])] if self.path else lines
