"""The outcome of verifying one solver on one instance."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any

from .._io.documents.envelope import check_to_json, finite_or_none
from .._io.documents.solutions import balls_to_json, exact_cost, variant_to_json
from .._text import brief, paragraphs, printable, table
from .._text.notebook import Displayed, Table
from ..check import Check, Verdict
from ..check._verdict import overall
from ..model import Instance, Optimum, Solution
from ..model._numbers import round_down
from .claim import Claim
from .summary import (
    ball_rows,
    check_lines,
    check_rows,
    cost_text,
    heading,
    optimum_origin,
    optimum_row,
    optimum_text,
    outlier_rows,
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Displayed):
    """True only if the verdict is a pass, so `assert verify(...)` is a real test."""

    instance: Instance
    checks: tuple[Check, ...]
    solver: str
    epsilon: float
    #: The claimed ratio, or None if only feasibility is claimed.
    bound: float | None
    #: None if the solver gave none.
    solution: Solution | None = None
    #: None if no oracle was needed, or none answered.
    optimum: Optimum | None = None
    warnings: tuple[str, ...] = ()
    #: The solver's running time.
    seconds: float = 0.0
    claim: Claim = field(default_factory=Claim)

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
        cost = None if self.solution is None else exact_cost(self.solution)
        if cost is None or self.optimum is None:
            return None
        best = self.optimum.exact_lower if self else self.optimum.exact_upper
        if best == 0:
            return math.inf if cost else 1.0
        return float(cost / best) if cost < best * 2**1000 else round_down(cost / best)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        verdict = self.verdict.upper()
        if self.bound is None and self.verdict is Verdict.PASS:
            verdict += " (feasibility only: no ratio was claimed)"
        blocks = table(self._figures()), table(self._left_out()), check_lines(self.checks)
        return paragraphs(self._remarks(), *blocks, [verdict])

    def _headline(self) -> str:
        figures = ", ".join(f"{name} {value}" for name, value, _ in self._figures())
        verdict = self.verdict if self else f"{self.verdict} ({broken_check(self).name})"
        return f"{verdict}: {figures or broken_check(self).detail}"

    def _tables(self) -> Iterator[Table]:
        yield Table([line] for line in self._remarks())
        yield Table([*self._figures(), *self._left_out()])
        yield Table(check_rows(self.checks), ("check", "verdict", "detail"))

    def _remarks(self) -> list[str]:
        remarks = [f"warning: {each}" for each in self.warnings]
        if self.solution is not None and self.solution.scoring:
            remarks.append(f"note: {self.solution.scoring}")
        return [*heading(self.instance), *map(printable, remarks)]

    def _figures(self) -> list[tuple[str, str, str]]:
        rows = []
        if self.solution is not None:
            origin = f"({self.solver}, epsilon {brief(self.epsilon)})" if self.solver else ""
            rows.append(("cost", cost_text(self.solution), origin))
        if self.ratio is not None and self.optimum is not None and self.bound is not None:
            rows.append(optimum_row(self.instance, self.optimum))
            side = "at most " if self else "at least "
            shown = f"{side if rows[-1][1].startswith('in') else ''}{self.ratio:.6g}"
            formula = f"{self.claim.ratio} = " if isinstance(self.claim.ratio, str) else ""
            rows.append(("ratio", shown, f"(claimed: at most {formula}{brief(self.bound)})"))
        return rows

    def _left_out(self) -> list[tuple[str, str]]:
        if self.solution is None:
            return []
        return outlier_rows(self.instance, self.solution, self.claim.exact_tolerance)

    def to_dict(self) -> dict[str, Any]:
        """The object that `verify --json` prints. A number that is not finite becomes None."""
        is_plain, tolerance = not self.instance.features, self.claim.exact_tolerance
        stated = {
            "scoring": self.solution and self.solution.scoring,
            "probability": self.claim.probability and float(self.claim.probability),
        }
        return {
            "format": "sorverify-result",
            "version": 1 if is_plain else 2,
            "verdict": self.verdict.value,
            "instance": self.instance.name,
            "problem": self.instance.problem,
            "n": self.instance.n,
            "k": self.instance.k,
            "solver": self.solver,
            "epsilon": float(self.epsilon),
            "cost": finite_or_none(self.cost),
            "lower": self.lower,
            "upper": finite_or_none(self.upper),
            "ratio": finite_or_none(self.ratio),
            "bound": self.bound,
            "oracle": self.optimum and self.optimum.oracle,
            "certified": self.optimum is not None and self.optimum.certified,
            "checks": [check_to_json(check) for check in self.checks],
            "balls": self.solution and balls_to_json(self.solution, self.instance),
            "notices": list(self.instance.notices),
            "warnings": list(self.warnings),
            "seconds": self.seconds,
            **{key: value for key, value in stated.items() if value},
            **(
                {}
                if is_plain
                else variant_to_json(self.instance, self.solution, self.optimum, tolerance)
            ),
        }


def broken_check(result: Result) -> Check:
    """The first check that has the verdict of the whole."""
    return next(check for check in result.checks if check.verdict is result.verdict)


def was_skipped(result: Result) -> bool:
    """Whether the solver said that it does not apply."""
    return any("not_applicable" in check.witness for check in result.checks)


@dataclass(frozen=True, repr=False, eq=False)
class FoundOptimum(Displayed, Optimum):
    """An Optimum as the user gets it."""

    #: The bound rests on axioms of an independence function that were only spot-checked.
    assumes_matroid: bool = field(default=False, kw_only=True)

    @classmethod
    def of(cls, best: Optimum, instance: Instance) -> "FoundOptimum":
        values = {each.name: getattr(best, each.name) for each in fields(Optimum)}
        return cls(**values, assumes_matroid=instance.assumes_matroid)

    def _headline(self) -> str:
        origin = optimum_origin(self, self.assumes_matroid)
        return f"{optimum_text(self)} ({origin}{'' if self.finished else '; stopped early'})"

    def _tables(self) -> Iterator[Table]:
        header, *rows = ball_rows(self.solution)
        yield Table(rows, list(map(str, header)))
