"""Sound building blocks that the faulty solvers share."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from sorverify import EffortLimitError, Instance, solve
from sorverify.model import Constraint, MatrixMetric, PointMetric

Balls = list[tuple[int, float]]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


class Effort:
    """Counts steps of about a microsecond, and gives up after about a second."""

    def __init__(self) -> None:
        self._left = 1_000_000

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise EffortLimitError("the search is too long")


def require_at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise EffortLimitError(f"{count} {what}; the limit is {limit}")


def solved(instance: Instance, epsilon: float) -> Balls:
    """A correct answer, within 2 + epsilon or 3 + epsilon."""
    balls = solve(instance, "fpt-anytime", epsilon)
    return [(int(center), float(radius)) for center, radius in balls]


def cost(balls: Balls) -> float:
    return sum(radius for _, radius in balls)


def merged(balls: Iterable[tuple[int, float]]) -> Balls:
    """One ball per center: the largest."""
    radii: dict[int, float] = {}
    for center, radius in balls:
        radii[center] = max(radius, radii.get(center, 0.0))
    return list(radii.items())


def padded(instance: Instance, balls: Balls) -> Balls:
    """With balls of radius 0 on the seats that the quotas leave open."""
    if instance.problem != "fair":
        return balls
    start = [center for center, _ in balls]
    centers = instance.constraint.greedy(range(instance.n), instance.k, start)
    return balls + [(center, 0.0) for center in centers[len(start) :]]


def owners(instance: Instance, balls: Balls) -> Indices:
    """For each point, the ball that holds it most deeply, or misses it by least."""
    gaps = np.array([instance.row(center) - radius for center, radius in balls])
    return np.asarray(gaps.argmin(axis=0), dtype=np.intp)


def measured(instance: Instance, centers: Sequence[int], labels: Indices) -> Balls:
    """The smallest ball round each center that holds the points with its label."""
    return [
        (center, float(instance.row(center)[labels == index].max(initial=0.0)))
        for index, center in enumerate(centers)
    ]


def solved_through(instance: Instance, proxy: Instance, epsilon: float) -> Balls:
    """The clusters of another instance on the same points, with their true radii."""
    balls = solved(proxy, epsilon)
    return measured(instance, [center for center, _ in balls], owners(proxy, balls))


def solved_on(instance: Instance, kept: Indices, constraint: Constraint, epsilon: float) -> Balls:
    """The answer for some of the points, with its balls grown to hold the others."""
    metric = instance.metric
    part = (
        PointMetric(metric.points[kept], metric.name)
        if isinstance(metric, PointMetric)
        else MatrixMetric(metric.block(kept, kept))
    )
    answer = solved(Instance(part, constraint), epsilon)
    balls = [(int(kept[center]), radius) for center, radius in answer]
    return measured(instance, [center for center, _ in balls], owners(instance, balls))


def unit_coordinates(instance: Instance) -> Floats | None:
    """Euclidean coordinates, scaled by a power of two so that squares do not overflow."""
    metric = instance.metric
    if not isinstance(metric, PointMetric) or metric.name != "euclidean":
        return None
    _, exponent = np.frexp(np.abs(metric.points).max())
    return np.asarray(np.ldexp(metric.points, -exponent), dtype=np.float64)


def bits(mask: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def lowest(points: int) -> int:
    return (points & -points).bit_length() - 1
