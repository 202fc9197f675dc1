"""Instances, optima and checks as lines of text."""

from collections.abc import Iterable

from .._text import brief, printable, table
from ..check import Check
from ..model import Instance, Optimum, Solution
from ..model._numbers import show

PROBLEM_NAMES = {"sor": "SoR", "fair": "FairSoR", "matroid": "MatSoR"}


def heading(instance: Instance) -> list[str]:
    size = "rank" if instance.problem == "matroid" else "k ="
    title = f"{PROBLEM_NAMES[instance.problem]}, n = {instance.n}, {size} {instance.k}"
    lines = [f"{instance.name}: {title}" if instance.name else title]
    return [printable(line) for line in (*lines, *(f"note: {each}" for each in instance.notices))]


def optimum_row(best: Optimum) -> tuple[str, str, str]:
    if best.upper - best.lower <= 1e-9 * best.upper:
        value = brief(best.solution.cost)
    else:
        value = f"in [{brief(best.lower)}, {brief(best.upper)}]"
    return "optimum", value, f"({best.oracle}{'; proof checked' if best.certified else ''})"


def ball_lines(instance: Instance, solution: Solution) -> list[str]:
    rows = [(instance.point_name(center), show(radius)) for center, radius in solution.balls]
    return table([("center", "radius"), *rows])


def check_lines(checks: Iterable[Check]) -> list[str]:
    return table(
        (check.name, check.verdict if check else check.verdict.upper(), check.detail)
        for check in checks
    )
