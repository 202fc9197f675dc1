"""What each half of a picture shows: the solver's answer, and the optimal one."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ..check import Verdict
from ..check._feasibility import covered_points
from ..model import Ball, Instance, Solution
from ..model._arrays import Indices
from ..model._clusters import OUTLIER, is_ball
from .canvas import BLUE, GREEN, label
from .case import Case, solution_of

#: A miss that the claim's tolerance allowed is not to be drawn as an outlier.
_INVISIBLE = Fraction(1, 10**6)


@dataclass(frozen=True)
class Panel:
    title: str
    subtitle: str
    color: str
    balls: list[Ball] = field(default_factory=list)
    #: Under the measure `diameter`, in place of balls.
    clusters: list[Indices] = field(default_factory=list)
    #: Clients that are left out: within their budget, and beyond it.
    outliers: list[int] = field(default_factory=list)
    uncovered: list[int] = field(default_factory=list)


def panels_of(instance: Instance, case: Case) -> list[Panel]:
    return [_solver_panel(instance, case), _optimum_panel(instance, case)]


def _solver_panel(instance: Instance, case: Case) -> Panel:
    title = label(case.solver or "solution", 26)
    if case.check == "solver":
        return Panel(title, "skipped" if case.skipped else "no solution", BLUE)
    solution = solution_of(case.balls, case.labels)
    outliers, uncovered = _left_out(instance, solution, failed=case.check == "coverage")
    facts = ["invalid radii" if case.cost is None else f"cost {case.cost:.6g}"]
    if case.wide_cost:
        facts = [f"cost {Decimal(case.wide_cost):.6g}"]
    if (ratio := case.measured_ratio) is not None:
        side = {Verdict.PASS: "\u2264", Verdict.FAIL: ">"}.get(case.verdict)
        claim = f" {side} {case.bound:g}" if side and case.bound else ""
        facts.append(f"ratio {ratio:.4g}{claim}")
    if case.check in ("coverage", "feasibility"):
        facts.append(f"{len(uncovered):,} uncovered" if uncovered else "infeasible")
    return Panel(title, ", ".join(facts), BLUE, *_shapes(instance, solution), outliers, uncovered)


def _optimum_panel(instance: Instance, case: Case) -> Panel:
    lower, upper = case.lower, case.upper
    if lower is None:
        return Panel("optimum", "not computed", GREEN)
    if upper is None or (case.objective != "sum" and 0 < upper < 1e-300):
        title, subtitle = "best known", "cost beyond the range of floats"
    elif upper - lower > 1e-6 * upper:
        title, subtitle = "best known", f"cost {upper:.6g}, optimum \u2265 {lower:.6g}"
    else:
        title, subtitle = "optimum", f"cost {upper:.6g}{', certified' if case.certified else ''}"
    solution = solution_of(case.optimal_balls, case.optimal_labels)
    outliers, _ = _left_out(instance, solution, failed=False)
    return Panel(title, subtitle, GREEN, *_shapes(instance, solution), outliers)


def _shapes(instance: Instance, solution: Solution) -> tuple[list[Ball], list[Indices]]:
    if instance.measure != "diameter" or solution.labels is None:
        return [ball for ball in solution if is_ball(instance, ball)], []
    labels = np.array(solution.labels)
    return [], [np.flatnonzero(labels == each) for each in np.unique(labels) if each != OUTLIER]


def _left_out(instance: Instance, solution: Solution, failed: bool) -> tuple[list[int], list[int]]:
    outliers: list[int] = []
    uncovered: list[int] = []
    if failed or instance.z:
        covered = covered_points(instance, solution, Fraction(0) if failed else _INVISIBLE)
        for _, clients, budget in instance.demands:
            missed = clients[~covered[clients]].tolist()
            if failed and len(missed) > budget:
                uncovered += missed
            elif budget:
                outliers += missed
    return outliers, uncovered
