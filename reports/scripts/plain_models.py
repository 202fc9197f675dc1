"""The integer programs that one would write first, for `certified` to be measured against."""

import math
import time

import numpy as np

from sorverify import Instance


def textbook(instance: Instance, backend: str) -> float:
    """A binary for each center and each of its distances, and a covering row for each point."""
    import pulp

    problem = pulp.LpProblem("textbook", pulp.LpMinimize)
    rows = instance.distances.tolist()
    balls = {
        c: {r: problem.add_variable(f"x{c}_{j}", 0, 1, "Integer") for j, r in enumerate(set(row))}
        for c, row in enumerate(rows)
    }
    scale = instance.distances.max() or 1.0
    problem += pulp.lpSum(r / scale * x for at in balls.values() for r, x in at.items())
    for row in rows:
        problem += (
            pulp.lpSum(x for c, at in balls.items() for r, x in at.items() if r >= row[c]) >= 1
        )
    is_open = {c: pulp.lpSum(at.values()) for c, at in balls.items()}
    for center in balls:
        problem += is_open[center] <= int(instance.is_independent([center]))
    problem += pulp.lpSum(is_open.values()) <= instance.k
    for group, quota in (instance.quotas or {}).items():
        members = [c for c, each in enumerate(instance.groups or ()) if each == group]
        problem += pulp.lpSum(is_open[c] for c in members) == quota
    cbc = getattr(pulp, "PULP_CBC_CMD", pulp.COIN_CMD)
    while True:
        problem.solve((cbc if backend == "CBC" else pulp.HiGHS)(msg=False, gapRel=0, threads=1))
        chosen = {c: r for c, at in balls.items() for r, x in at.items() if x.varValue > 0.5}
        if not chosen:
            raise RuntimeError(f"{backend} gave no solution for {instance}")
        if instance.is_independent(chosen):
            return math.fsum(chosen.values())
        closure, rank = violated_flat(instance, list(chosen))
        problem += pulp.lpSum(is_open[c] for c in closure) <= rank


def violated_flat(instance: Instance, dependent: list[int]) -> tuple[list[int], int]:
    basis: list[int] = []
    for center in dependent:
        basis += [center] if instance.is_independent([*basis, center]) else []
    return [p for p in range(instance.n) if not instance.is_independent([*basis, p])], len(basis)


def set_cover_bisection(instance: Instance, until: float) -> float:
    """The k-center optimum. Raises TimeoutError at this reading of `time.process_time`."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    radii, ones = np.unique(instance.distances), np.ones(instance.n)
    low, high = 0, len(radii) - 1
    while low < high:
        if time.process_time() > until:
            raise TimeoutError
        middle = (low + high) // 2
        covering = LinearConstraint((instance.distances <= radii[middle]).astype(float), lb=1)
        fewest = milp(
            ones, integrality=ones.astype(int), bounds=Bounds(0, 1), constraints=covering
        ).fun
        if fewest is None:
            raise RuntimeError(f"HiGHS gave no cover for {instance}")
        low, high = (low, middle) if round(fewest) <= instance.k else (middle + 1, high)
    return float(radii[low])
