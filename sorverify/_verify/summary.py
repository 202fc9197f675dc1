"""Instances, optima and checks as lines of text."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from .._io.documents.solutions import exact_cost, uncovered_clients
from .._text import brief, printable, table
from ..check import Check
from ..model import Instance, Optimum, Solution
from ..model._clusters import OUTLIER
from ..model._numbers import show

_LISTED_OUTLIERS = 12
PROBLEM_NAMES = {"sor": "SoR", "fair": "FairSoR", "matroid": "MatSoR"}
MATROID_ASSUMED = (
    "the optimum and its proof assume a matroid; past 12 points, the axioms of an independence "
    "function are only spot-checked"
)


def heading(instance: Instance) -> list[str]:
    size = "rank" if instance.problem == "matroid" else "k ="
    title = f"{PROBLEM_NAMES[instance.problem]}, n = {instance.n}, {size} {instance.k}"
    title = ", ".join([title, *variant_words(instance)])
    lines = [f"{instance.name}: {title}" if instance.name else title]
    return [printable(line) for line in (*lines, *(f"note: {each}" for each in instance.notices))]


def variant_words(instance: Instance) -> list[str]:
    """How the problem differs from the plain sum of radii."""
    words = {
        f"objective {instance.objective}": instance.objective != "sum",
        f"measure {instance.measure}": instance.measure != "radius",
        f"{instance.z} outlier(s){' by color' if instance.colors else ''}": instance.z > 0,
        f"{len(instance.facilities)} facilities": not instance.facilities.is_everything,
        f"{len(instance.clients)} clients": not instance.clients.is_everything,
    }
    return [text for text, applies in words.items() if applies]


def optimum_row(instance: Instance, best: Optimum) -> tuple[str, str, str]:
    return "optimum", optimum_text(best), f"({optimum_origin(best, instance.assumes_matroid)})"


def optimum_text(best: Optimum) -> str:
    lower, upper = best.exact_lower, best.exact_upper
    return (
        brief(upper) if (upper - lower) * 10**9 <= upper else f"in [{brief(lower)}, {brief(upper)}]"
    )


def optimum_origin(best: Optimum, assumes_matroid: bool) -> str:
    return (
        best.oracle + "; proof checked" * best.certified + ", assuming a matroid" * assumes_matroid
    )


def cost_text(solution: Solution) -> str:
    return brief(solution.cost if (exact := exact_cost(solution)) is None else exact)


def ball_rows(solution: Solution, name: Callable[[Any], str] = str) -> list[tuple[object, ...]]:
    """A header, and a row for each ball or cluster. `name` writes a center."""
    if solution.labels and solution.sizes and not solution.balls:
        counts = Counter(label for label in solution.labels if label != OUTLIER).items()
        sizes = (show(size.upper) for size in solution.sizes)
        rows = ((*count, size) for count, size in zip(counts, sizes, strict=True))
        return [("cluster", "points", "diameter"), *rows]
    return [("center", "radius"), *((name(center), show(r)) for center, r in solution.balls)]


def ball_lines(instance: Instance, solution: Solution) -> list[str]:
    """The balls or clusters, and below them the outliers."""
    outliers = [f"{label}: {text}" for label, text in outlier_rows(instance, solution)]
    lines = table(ball_rows(solution, instance.point_name))
    return [*lines, "", *map(printable, outliers)] if outliers else lines


def outlier_rows(
    instance: Instance, solution: Solution, tolerance: Fraction = Fraction(0)
) -> list[tuple[str, str]]:
    """One row where the problem allows outliers, and otherwise none."""
    if not instance.z:
        return []
    points = uncovered_clients(instance, solution, tolerance)
    names = ", ".join(map(instance.point_name, points[:_LISTED_OUTLIERS])) or "none"
    more = len(points) - _LISTED_OUTLIERS
    return [("left out", f"{names} and {more:,} more" if more > 0 else names)]


def check_rows(checks: Iterable[Check]) -> list[tuple[str, str, str]]:
    return [(c.name, c.verdict if c else c.verdict.upper(), c.detail) for c in checks]


def check_lines(checks: Iterable[Check]) -> list[str]:
    return table(check_rows(checks))
