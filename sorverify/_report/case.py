"""One solver at one epsilon on one instance: a row of every report."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from fractions import Fraction
from typing import Any, Self

from .._io.documents.envelope import finite_or_none
from .._io.documents.solutions import exact_cost
from .._verify.result import Result, broken_check, was_skipped
from .._verify.summary import PROBLEM_NAMES
from ..check import Verdict
from ..model import Solution
from ..model._numbers import scientific

#: A center is a point's number, or its coordinates.
Balls = list[tuple[Any, float | None]]
_OF_FEASIBLE_ANSWERS = ("bound", "probability")


@dataclass(frozen=True, kw_only=True)
class Case:
    """Holds JSON values only, so a number that is not finite is None."""

    instance: str
    #: A digest of the distances and the constraint, whatever the instance is called.
    content: str
    problem: str
    n: int
    k: int
    solver: str
    epsilon: float
    verdict: Verdict
    cost: float | None
    lower: float | None
    upper: float | None
    ratio: float | None
    bound: float | None
    oracle: str
    certified: bool
    #: The check that decided against a pass, and what it said. Both are empty for a pass.
    check: str
    detail: str
    warnings: list[str]
    balls: Balls
    optimal_balls: Balls
    seconds: float
    # Only version 2 of the run file has the fields that follow.
    objective: str = "sum"
    measure: str = "radius"
    #: How many clients may stay uncovered, and whether they are counted by color.
    outliers: int = 0
    colors: bool = False
    #: Whether some point is no facility, or no client.
    facilities: bool = False
    #: Which of the solver's list of seeds this case has.
    seed: int | None = None
    #: What is claimed of each call, and how often the solver was called to test that.
    probability: float | None = None
    calls: int = 1
    misses: int = 0
    #: The solver declined the instance as outside its preconditions. The verdict is inconclusive.
    skipped: bool = False
    labels: list[int] | None = None
    optimal_labels: list[int] | None = None
    #: The cost as decimal text, where a power puts it beyond the range of floats.
    wide_cost: str | None = None
    #: How an answer that was not plain balls got its cost.
    scoring: str = ""

    @classmethod
    def of(cls, result: Result, content: str) -> Self:
        instance, best = result.instance, result.optimum
        optimal = None if best is None else best.solution
        broken = None if result else broken_check(result)
        feasible = all(check or check.name in _OF_FEASIBLE_ANSWERS for check in result.checks)
        repeated = next((check for check in result.checks if check.name == "probability"), None)
        skipped = was_skipped(result)
        causes = () if broken is None else (broken,) if skipped else (broken, repeated)
        return cls(
            instance=instance.name,
            content=content,
            problem=instance.problem,
            n=instance.n,
            k=instance.k,
            solver=result.solver,
            epsilon=float(result.epsilon),
            verdict=result.verdict,
            cost=finite_or_none(result.cost),
            lower=result.lower,
            upper=finite_or_none(result.upper),
            ratio=finite_or_none(result.ratio) if feasible else None,
            bound=result.bound,
            oracle="" if best is None else best.oracle,
            certified=best is not None and best.certified,
            check="" if broken is None else broken.name,
            detail="; ".join(dict.fromkeys(each.detail for each in causes if each is not None)),
            warnings=[*instance.notices, *result.warnings],
            balls=_balls(result.solution),
            optimal_balls=_balls(optimal),
            seconds=round(result.seconds, 6),
            objective=str(instance.objective),
            measure=instance.measure,
            outliers=instance.z,
            colors="colors" in instance.features,
            facilities="facilities" in instance.features,
            probability=result.claim.probability,
            calls=1 if repeated is None else repeated.witness["calls"],
            misses=0 if repeated is None else sum(repeated.witness["missed"].values()),
            skipped=skipped,
            labels=_labels(result.solution),
            optimal_labels=_labels(optimal) if instance.measure == "diameter" else None,
            wide_cost=_wide_cost(result.solution),
            scoring="" if result.solution is None else result.solution.scoring,
        )

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> Self:
        return cls(**{**fields, "verdict": Verdict(fields["verdict"])})

    def to_json(self, version: int) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if version > 1 or k not in LATER_FIELDS}

    @property
    def version(self) -> int:
        """Of the oldest run file that can hold it. Version 1 has a rescored answer as its balls."""
        later = (name for name in LATER_FIELDS if name != "scoring")
        return 2 if any(getattr(self, name) != LATER_FIELDS[name] for name in later) else 1

    @property
    def outcome(self) -> str:
        return "skipped" if self.skipped else self.verdict.value

    @property
    def feasible(self) -> bool:
        return self.check in ("", *_OF_FEASIBLE_ANSWERS)

    @property
    def exact_cost(self) -> Fraction | None:
        stored = self.wide_cost or self.cost
        return None if stored is None else Fraction(stored)

    @property
    def measured_ratio(self) -> float | None:
        """`ratio`, or infinity for a positive cost where the optimum is 0."""
        if self.ratio is None and self.feasible and self.upper == 0:
            return math.inf
        return self.ratio

    @property
    def problem_name(self) -> str:
        """Ratios are pooled only among cases that agree on this."""
        words = {
            PROBLEM_NAMES[self.problem]: True,
            self.objective: self.objective != "sum",
            self.measure: self.measure != "radius",
            "outliers by color" if self.colors else "outliers": self.outliers,
            "facilities": self.facilities,
        }
        return ", ".join(word for word, applies in words.items() if applies)

    @property
    def title(self) -> str:
        outliers = f", z = {self.outliers}" if self.outliers else ""
        seed = "" if self.seed is None else f", seed {self.seed}"
        settings = f"k = {self.k}{outliers}, epsilon {self.epsilon:g}{seed}"
        return f"{self.instance} ({self.problem_name}, {settings})"


#: With the values that they have in a run file of version 1.
LATER_FIELDS = {each.name: each.default for each in fields(Case) if each.default is not MISSING}


def solution_of(balls: Balls, labels: list[int] | None) -> Solution:
    pairs = ((center, math.nan if radius is None else radius) for center, radius in balls)
    return Solution(pairs, labels=labels)


def _wide_cost(solution: Solution | None) -> str | None:
    cost = exact_cost(solution) if solution is not None and solution.objective != "sum" else None
    return scientific(cost, 17) if cost and not 1e-300 < cost < 1e300 else None


def _labels(solution: Solution | None) -> list[int] | None:
    return None if solution is None or solution.labels is None else list(solution.labels)


def _balls(solution: Solution | None) -> Balls:
    return [(center, finite_or_none(radius)) for center, radius in solution or ()]
