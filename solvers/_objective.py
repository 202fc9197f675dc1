"""Every objective ranks radii as a norm does, so the solvers need to know only that norm."""

import math
from collections.abc import Collection

from sorverify.model import Solution
from sorverify.model._numbers import round_up
from sorverify.model._objective import Objective


def norm(objective: Objective, radii: Collection[float]) -> float:
    """The largest radius for `max`, and otherwise the P-th root of the sum of the P-th powers."""
    if objective == "sum":
        return math.fsum(radii)
    largest = max(radii, default=0.0)
    if objective == "max" or not largest:
        return largest
    shares = math.fsum((radius / largest) ** objective.power for radius in radii)
    return largest * math.pow(shares, 1 / objective.power)


def norm_of(solution: Solution) -> float:
    """Of a priced solution: the norm of its radii or diameters, rounded up."""
    if solution.sizes is None:
        sizes = [radius for _, radius in solution.balls]
    else:
        sizes = [round_up(size.upper) for size in solution.sizes]
    size = norm(solution.objective, sizes)
    return size and math.nextafter(size, math.inf)
