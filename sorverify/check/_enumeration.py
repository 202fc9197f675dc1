"""The lower bound of a tiny instance, where trying every solution is the shortest proof."""

import math
from fractions import Fraction
from typing import ClassVar

from ..model import Instance
from ..model._numbers import show
from ._verdict import Check, Verdict

MAX_ENUMERATED_POINTS = 12


class Enumeration:
    """The proof that leaves the search to the checker."""

    handles: ClassVar[frozenset[str]] = frozenset()

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        return [check_by_enumeration(instance, lower)]


def check_by_enumeration(instance: Instance, lower: Fraction) -> Check:
    """No independent balls that cover every point cost less than `lower`."""
    if instance.n > MAX_ENUMERATED_POINTS:
        detail = f"an enumeration is a proof on {MAX_ENUMERATED_POINTS} points at most"
        return Check("lower", Verdict.FAIL, detail)
    # Points are taken in any order. With the outliers first, the budget runs out soonest.
    outliers_first = instance.distances.sum(axis=0).argsort()[::-1]
    distances = instance.distances[:, outliers_first].tolist()
    rows = [[d.as_integer_ratio() for d in row] for row in distances]
    scale = math.lcm(*(denominator for row in rows for _, denominator in row))
    # (length, center, the points in the ball, one on its rim); a set of points is a bit mask.
    balls = []
    for center, row in enumerate(rows):
        members = 0
        for length, point in sorted((a * scale // b, 1 << p) for p, (a, b) in enumerate(row)):
            members |= point
            balls.append((length, center, members, point))
    balls.sort()

    def cheaper_cover(centers: list[int], uncovered: int, budget: int) -> list[int] | None:
        """Some ball holds the first uncovered point, and shrinks until its rim is uncovered."""
        if not uncovered:
            return centers
        first = uncovered & -uncovered
        for length, center, members, rim in balls:
            if length >= budget:
                break
            if members & first and rim & uncovered and center not in centers:
                more = [*centers, center]
                if instance.constraint.allows(more) and (
                    found := cheaper_cover(more, uncovered & ~members, budget - length)
                ):
                    return found
        return None

    if centers := cheaper_cover([], (1 << instance.n) - 1, math.ceil(lower * scale)):
        detail = f"balls at {sorted(centers)} cover every point for less than {show(lower)}"
        return Check("lower", Verdict.FAIL, detail, {"centers": sorted(centers)})
    return Check("lower", Verdict.PASS, f"by enumeration, no cost is below {show(lower)}")
