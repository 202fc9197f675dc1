"""The lower bound of a tiny instance, where trying every solution is the shortest proof."""

import math
from fractions import Fraction
from typing import ClassVar

from ..model import Instance
from ..model._numbers import show
from ._verdict import Check, Verdict

MAX_ENUMERATED_POINTS = 12
#: All that can go with centers at points.
BALL_FEATURES = frozenset({"max", "power", "norm", "outliers", "colors", "facilities"})


class Enumeration:
    """The proof that leaves the search to the checker."""

    handles: ClassVar[frozenset[str]] = BALL_FEATURES

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        return [check_by_enumeration(instance, lower)]


def check_by_enumeration(instance: Instance, lower: Fraction) -> Check:
    """No independent balls that cover the clients, outliers aside, cost less than `lower`."""
    if instance.n > MAX_ENUMERATED_POINTS:
        detail = f"an enumeration is a proof on {MAX_ENUMERATED_POINTS} points at most"
        return Check("lower", Verdict.FAIL, detail)
    # Points are taken in any order. With the remote ones first, the budget runs out soonest.
    order = instance.distances.sum(axis=0).argsort()[::-1].tolist()
    rows = [[d.as_integer_ratio() for d in row] for row in instance.distances[:, order].tolist()]
    scale = math.lcm(*(denominator for row in rows for _, denominator in row))
    objective = instance.objective
    # (cost, center, the points in the ball, one on its rim); a set of points is a bit mask.
    balls = []
    for center, row in enumerate(rows):
        members = 0
        for length, point in sorted((a * scale // b, 1 << p) for p, (a, b) in enumerate(row)):
            members |= point
            balls.append((length**objective.power, center, members, point))
    balls.sort()
    colors = [(sum(1 << order.index(p) for p in d.clients), d.budget) for d in instance.demands]

    def may_leave(points: int) -> bool:
        return all((points & clients).bit_count() <= most for clients, most in colors)

    def cheaper(centers: list[int], uncovered: int, left: int, budget: int) -> list[int] | None:
        """The first uncovered client is left out, or some ball holds it.

        That ball shrinks until its rim is uncovered.
        """
        if may_leave(left | uncovered):
            return centers
        first = uncovered & -uncovered
        for cost, center, members, rim in balls if len(centers) < instance.k else ():
            if cost >= budget:
                break
            if members & first and rim & uncovered and center not in centers:
                more, rest = [*centers, center], budget if objective == "max" else budget - cost
                if instance.matroid.allows(more) and (
                    found := cheaper(more, uncovered & ~members, left, rest)
                ):
                    return found
        if len(centers) < instance.k and may_leave(left | first):
            return cheaper(centers, uncovered & ~first, left | first, budget)
        return None

    goal = math.ceil(objective.total_of(lower) * scale**objective.power)
    if goal > 0 and (found := cheaper([], sum(each for each, _ in colors), 0, goal)) is not None:
        needed = "enough clients" if instance.features else "every point"
        detail = f"balls at {sorted(found)} cover {needed} for less than {show(lower)}"
        return Check("lower", Verdict.FAIL, detail, {"centers": sorted(found)})
    return Check("lower", Verdict.PASS, f"by enumeration, no cost is below {show(lower)}")
