"""One solver at one epsilon on one instance: a row of every report."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from .._io.documents.envelope import finite_or_none
from .._verify.result import Result, broken_check
from .._verify.summary import PROBLEM_NAMES
from ..check import Verdict
from ..model import Solution

Balls = list[tuple[int, float | None]]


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

    @classmethod
    def of(cls, result: Result, content: str) -> Self:
        instance, best = result.instance, result.optimum
        broken = None if result else broken_check(result)
        feasible = all(check or check.name == "bound" for check in result.checks)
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
            upper=result.upper,
            ratio=finite_or_none(result.ratio) if feasible else None,
            bound=result.bound,
            oracle="" if best is None else best.oracle,
            certified=best is not None and best.certified,
            check="" if broken is None else broken.name,
            detail="" if broken is None else broken.detail,
            warnings=[*instance.notices, *result.warnings],
            balls=_balls(result.solution),
            optimal_balls=_balls(None if best is None else best.solution),
            seconds=round(result.seconds, 6),
        )

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> Self:
        return cls(**{**fields, "verdict": Verdict(fields["verdict"])})

    @property
    def feasible(self) -> bool:
        return self.check in ("", "bound")

    @property
    def measured_ratio(self) -> float | None:
        """`ratio`, or infinity for a positive cost where the optimum is 0."""
        if self.ratio is None and self.feasible and self.upper == 0:
            return math.inf
        return self.ratio

    @property
    def title(self) -> str:
        problem = PROBLEM_NAMES[self.problem]
        return f"{self.instance} ({problem}, k = {self.k}, epsilon {self.epsilon:g})"


def solution_of(balls: Balls) -> Solution:
    return Solution((center, math.nan if radius is None else radius) for center, radius in balls)


def _balls(solution: Solution | None) -> Balls:
    return [(center, finite_or_none(radius)) for center, radius in solution or ()]
