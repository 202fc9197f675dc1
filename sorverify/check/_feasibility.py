"""Is this a solution at all? Nothing that decides it is rounded."""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from ..model import Instance, Solution
from ..model._arrays import Indices, Mask
from ..model._clusters import OUTLIER, distances_from, held_by, is_ball, is_center
from ..model._numbers import show
from ..model._roles import Demand
from ._verdict import FEW_ULPS, ULP_HINT, Check, Verdict


def check_coverage(
    instance: Instance, solution: Solution, tolerance: Fraction = Fraction(0)
) -> Check:
    """Every client lies in some ball, outliers aside. The witness is an uncovered point."""
    solution = _as_checked(instance, solution, tolerance)
    covered, left_out = covered_points(instance, solution, tolerance), 0
    for demand in instance.demands:
        uncovered = demand.clients[~covered[demand.clients]]
        if len(uncovered) > demand.budget:
            return _uncovered(instance, solution, tolerance, demand, uncovered)
        left_out += len(uncovered)
    count, noun = len(instance.clients), "points" if instance.clients.is_everything else "clients"
    if not instance.z:
        return Check("coverage", Verdict.PASS, f"all {count} {noun} are covered")
    detail = f"{left_out} of {count} {noun} are left out, and {instance.z} may be"
    return Check("coverage", Verdict.PASS, detail)


def covered_points(
    instance: Instance, solution: Solution, tolerance: Fraction = Fraction(0)
) -> Mask:
    """Of a solution that is priced on this instance: whether it covers each point."""
    if solution.labels is not None:
        labelled: Mask = np.array(solution.labels) != OUTLIER
        return labelled
    covered = np.zeros(instance.n, dtype=bool)
    for ball in solution.balls:
        if is_ball(instance, ball):
            covered |= held_by(instance, ball, tolerance)
    return covered


def _as_checked(instance: Instance, solution: Solution, tolerance: Fraction) -> Solution:
    """Pricing is skipped where it could change nothing that is checked here."""
    if instance.measure == "radius":
        is_final = solution.labels is None and solution.bare_centers is None
    else:
        is_final = solution.sizes is not None and len(solution.labels or ()) == instance.n
    return solution if is_final else solution.on(instance, tolerance)


def _uncovered(
    instance: Instance, solution: Solution, tolerance: Fraction, demand: Demand, points: Indices
) -> Check:
    point = int(points[0])
    witness: dict[str, Any] = {"point": point, "uncovered": len(points)}
    count = f"{len(points)} uncovered"
    if demand.color is not None:
        witness["color"] = str(demand.color)
        count += f" of the color {demand.color!r}"
    if instance.z:
        witness["outliers"] = demand.budget
        count += f", and {demand.budget} may be"
    shape = "ball" if solution.labels is None else "cluster"
    detail = f"point {instance.point_name(point)} is in no {shape} ({count})"
    balls = [ball for ball in solution.balls if is_ball(instance, ball)]
    if balls and solution.labels is None:
        far = {center: float(distances_from(instance, center)[point]) for center, _ in balls}
        center, radius = min(balls, key=lambda ball: far[ball.center] - ball.radius)
        witness |= {"center": center, "distance": far[center], "radius": radius}
        detail += (
            f": it is {show(far[center])} from center {instance.point_name(center)}, "
            f"whose radius is {show(radius)}"
        )
        if tolerance < FEW_ULPS and check_coverage(instance, solution, FEW_ULPS):
            detail += ULP_HINT
    return Check("coverage", Verdict.FAIL, detail, witness)


def check_feasibility(instance: Instance, solution: Solution) -> Check:
    """The balls are well formed, and their centers meet the constraint."""
    solution = _as_checked(instance, solution, Fraction(0))
    if solution.labels is not None:
        return _check_count(instance, sorted(set(solution.labels) - {OUTLIER}), "cluster")
    is_facility = instance.facilities.mask
    for center, radius in solution.balls:
        if not is_center(instance, center):
            return _infeasible(_why_no_center(instance, center), center=center)
        name = instance.point_name(center)
        if not 0 <= radius < math.inf:
            return _infeasible(f"center {name} has the radius {show(radius)}", center=center)
        if isinstance(center, int) and not is_facility[center]:
            return _infeasible(f"center {name} is no facility", center=center)
    centers = list(solution.centers)
    for center, count in Counter(centers).items():
        if count > 1 and instance.measure == "radius":
            name = instance.point_name(center)
            return _infeasible(f"center {name} is used {count} times", center=center)
    # A subclass of a constraint that counts may forbid more than its counts do.
    if instance.constraint._foreign and not instance.is_independent(centers):
        return _check_independence(instance, centers)
    if instance.problem == "sor":
        return _check_count(instance, centers, "center")
    if instance.problem == "fair":
        return _check_quotas(instance, centers)
    return _check_independence(instance, centers)


def _why_no_center(instance: Instance, center: Any) -> str:
    if isinstance(center, int):
        return f"center {center} is outside 0..{instance.n - 1}"
    if instance.measure != "free":
        return f"center {list(center)} is no point's number; coordinates go with --measure free"
    return f"center {list(center)} has not one coordinate for each axis"


def _check_count(instance: Instance, centers: list[Any], noun: str) -> Check:
    detail = f"{len(centers)} {noun}(s), at most {instance.k} allowed"
    if len(centers) > instance.k:
        return _infeasible(detail, centers=centers, k=instance.k)
    return Check("feasibility", Verdict.PASS, detail)


def _check_quotas(instance: Instance, centers: list[int]) -> Check:
    groups, quotas = instance.groups, instance.quotas
    assert groups is not None
    assert quotas is not None
    used = Counter(groups[center] for center in centers)
    wrong = [group for group in quotas if used[group] != quotas[group]]
    if not wrong:
        return Check("feasibility", Verdict.PASS, "every group has exactly its quota of centers")
    group = max(wrong, key=lambda group: used[group] - quotas[group])
    detail = f"group {group!r} has {used[group]} center(s), and its quota is {quotas[group]}"
    return _infeasible(detail, group=str(group), count=used[group], quota=quotas[group])


def _check_independence(instance: Instance, centers: list[int]) -> Check:
    if instance.is_independent(centers):
        return Check("feasibility", Verdict.PASS, f"{len(centers)} independent center(s)")
    # Any rank + 1 points are dependent, so the circuit is sought among no more than that.
    circuit = centers[: instance.k + 1]
    for center in list(circuit):
        rest = [other for other in circuit if other != center]
        if not instance.is_independent(rest):
            circuit = rest
    names = ", ".join(instance.point_name(center) for center in sorted(circuit))
    detail = f"center {names} is a loop" if len(circuit) == 1 else f"centers {names} are dependent"
    return _infeasible(f"{detail} (a circuit of the matroid)", circuit=sorted(circuit))


def _infeasible(detail: str, **witness: Any) -> Check:
    return Check("feasibility", Verdict.FAIL, detail, witness)
