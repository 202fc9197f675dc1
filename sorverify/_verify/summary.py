"""Instances, optima and checks as lines of text."""

from collections import Counter
from collections.abc import Iterable

from .._text import brief, printable, table
from ..check import Check
from ..model import Instance, Optimum, Solution
from ..model._numbers import show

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
    if best.upper - best.lower <= 1e-9 * best.upper:
        value = brief(best.solution.cost)
    else:
        value = f"in [{brief(best.lower)}, {brief(best.upper)}]"
    proof = "; proof checked" * best.certified + ", assuming a matroid" * instance.assumes_matroid
    return "optimum", value, f"({best.oracle}{proof})"


def ball_lines(instance: Instance, solution: Solution) -> list[str]:
    if instance.measure == "diameter" and solution.labels and solution.sizes is not None:
        counts = Counter(solution.labels)
        widths = ((i, counts[i], show(size.upper)) for i, size in enumerate(solution.sizes))
        return table([("cluster", "points", "diameter"), *widths])
    rows = [(instance.point_name(center), show(radius)) for center, radius in solution.balls]
    return table([("center", "radius"), *rows])


def check_lines(checks: Iterable[Check]) -> list[str]:
    return table(
        (check.name, check.verdict if check else check.verdict.upper(), check.detail)
        for check in checks
    )
