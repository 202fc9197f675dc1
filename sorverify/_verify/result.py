"""The outcome of verifying one solver on one instance."""

import math
from dataclasses import dataclass, field
from typing import Any

from .._io.documents.envelope import check_to_json, finite_or_none
from .._io.documents.solutions import balls_to_json
from .._text import brief, paragraphs, printable, table
from ..check import Check, Verdict
from ..check._verdict import overall
from ..model import Instance, Optimum, Solution
from ..model._numbers import round_down
from .summary import check_lines, heading, optimum_row


@dataclass(frozen=True, kw_only=True)
class Result:
    """True only if the verdict is a pass, so `assert verify(...)` is a real test."""

    instance: Instance
    checks: tuple[Check, ...]
    solver: str
    epsilon: float
    #: The claimed ratio, or None if only feasibility is claimed.
    bound: float | None
    #: None if the solver gave none.
    solution: Solution | None = field(default=None, repr=False)
    #: None if no oracle was needed, or none answered.
    optimum: Optimum | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    #: The solver's running time.
    seconds: float = 0.0

    @property
    def verdict(self) -> Verdict:
        return overall(check.verdict for check in self.checks)

    @property
    def cost(self) -> float | None:
        return None if self.solution is None else self.solution.cost

    @property
    def lower(self) -> float | None:
        return None if self.optimum is None else self.optimum.lower

    @property
    def upper(self) -> float | None:
        return None if self.optimum is None else self.optimum.upper

    @property
    def ratio(self) -> float | None:
        """cost / OPT. For an interval: the most it can be on a pass, otherwise the least."""
        if self.solution is None or self.optimum is None:
            return None
        cost = self.solution.exact_cost
        best = self.optimum.exact_lower if self else self.optimum.exact_upper
        if best == 0:
            return math.inf if cost else 1.0
        return float(cost / best) if cost < best * 2**1000 else round_down(cost / best)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        rows: list[tuple[str, ...]] = []
        if self.cost is not None:
            origin = f"({self.solver}, epsilon {brief(self.epsilon)})" if self.solver else ""
            rows.append(("cost", brief(self.cost), origin))
        if self.optimum is not None and self.bound is not None:
            rows.append(optimum_row(self.instance, self.optimum))
            side = "at most " if self else "at least "
            shown = f"{side if rows[-1][1].startswith('in') else ''}{self.ratio:.6g}"
            rows.append(("ratio", shown, f"(claimed: at most {brief(self.bound)})"))
        verdict = self.verdict.upper()
        if self.bound is None and self.verdict is Verdict.PASS:
            verdict += " (feasibility only: no ratio was claimed)"
        warnings = [printable(f"warning: {each}") for each in self.warnings]
        if self.solution is not None and self.solution.scoring:
            warnings.append(printable(f"note: {self.solution.scoring}"))
        return paragraphs(
            [*heading(self.instance), *warnings], table(rows), check_lines(self.checks), [verdict]
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `verify --json` prints. A number that is not finite becomes None."""
        return {
            "format": "sorverify-result",
            "version": 1,
            "verdict": self.verdict.value,
            "instance": self.instance.name,
            "problem": self.instance.problem,
            "n": self.instance.n,
            "k": self.instance.k,
            "solver": self.solver,
            "epsilon": float(self.epsilon),
            "cost": finite_or_none(self.cost),
            "lower": self.lower,
            "upper": self.upper,
            "ratio": finite_or_none(self.ratio),
            "bound": self.bound,
            "oracle": self.optimum and self.optimum.oracle,
            "certified": self.optimum is not None and self.optimum.certified,
            "checks": [check_to_json(check) for check in self.checks],
            "balls": self.solution and balls_to_json(self.solution, self.instance),
            "notices": list(self.instance.notices),
            "warnings": list(self.warnings),
            "seconds": self.seconds,
        }


def broken_check(result: Result) -> Check:
    """The first check that has the verdict of the whole."""
    return next(check for check in result.checks if check.verdict is result.verdict)
