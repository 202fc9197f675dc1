"""Feasible solutions: making any independent balls cover every point, and improving them."""

from collections.abc import Callable

import numpy as np

from sorverify.model import Instance, Solution
from sorverify.model._arrays import Floats, Mask

from .centers import Centers

#: Called now and then during long work. Raises TimeoutError when the time is up.
Tick = Callable[[], None]
_MAX_SWEEPS = 3
_MAX_PROBES = 12


class Cover:
    """Balls with independent centers that cover every point."""

    def __init__(self, instance: Instance, centers: Centers, radii: dict[int, float]) -> None:
        """Each point joins the ball that it is least outside of."""
        self._instance, self._allowed = instance, centers
        self._centers = list(radii)
        excess, owner = np.full(instance.n, np.inf), np.zeros(instance.n, dtype=np.intp)
        for ball, (center, radius) in enumerate(radii.items()):
            outside = instance.row(center) - radius
            owner[outside < excess] = ball
            np.minimum(excess, outside, out=excess)
        self._radii = np.zeros(len(radii))
        self._inside = np.zeros((len(radii), instance.n), dtype=bool)
        self._depth = np.zeros(instance.n, dtype=np.intp)
        for ball, center in enumerate(self._centers):
            self._fit(ball, instance.row(center), owner == ball)

    @property
    def cost(self) -> float:
        return float(self._radii.sum())

    def improve(self, tick: Tick) -> None:
        """Move each ball to the best center for the points that it alone covers."""
        for _ in range(_MAX_SWEEPS):
            before = self.cost
            for ball in np.argsort(-self._radii)[: np.count_nonzero(self._radii)].tolist():
                tick()
                self._recenter(ball)
            if self.cost >= before:
                return

    def solution(self) -> Solution:
        """Without idle balls, and with quotas filled."""
        radii, depth = {}, self._depth.copy()
        for center, radius, inside in zip(self._centers, self._radii, self._inside, strict=True):
            if (depth[inside] > 1).all():
                depth -= inside
            else:
                radii[center] = float(radius)
        centers = list(radii)
        if self._instance.problem == "fair":
            spare = self._allowed.all.tolist()
            centers = self._instance.constraint.greedy(spare, self._instance.k, start=centers)
        return Solution((center, radii.get(center, 0.0)) for center in sorted(centers))

    def _recenter(self, ball: int) -> None:
        own = self._inside[ball] & (self._depth == 1)
        row = self._instance.row(self._centers[ball])
        self._fit(ball, row, own)
        others = self._centers[:ball] + self._centers[ball + 1 :]
        # The distances to a few far points bound each center's radius, and soon rule out all.
        at_least = np.zeros(len(own))
        for _ in range(_MAX_PROBES if own.any() else 0):
            farthest = int(np.where(own, row, -1).argmax())
            np.maximum(at_least, self._instance.row(farthest), out=at_least)
            center = self._allowed.cheapest_addition(others, at_least, self._radii[ball])
            if center is None:
                return
            row = self._instance.row(center)
            if row[own].max() < self._radii[ball]:
                self._centers[ball] = center
                self._fit(ball, row, own)

    def _fit(self, ball: int, row: Floats, points: Mask) -> None:
        self._depth -= self._inside[ball]
        self._radii[ball] = row[points].max(initial=0)
        self._inside[ball] = row <= self._radii[ball]
        self._depth += self._inside[ball]


def farthest_first(instance: Instance, count: int, tick: Tick) -> list[int]:
    """Up to `count` points, each as far as can be from those before it."""
    points, gap = [int(instance.row(0).argmax())], np.full(instance.n, np.inf)
    while len(points) < count and np.minimum(gap, instance.row(points[-1]), out=gap).any():
        tick()
        points.append(int(gap.argmax()))
    return points


def cover_near(instance: Instance, centers: Centers, points: list[int], tick: Tick) -> Cover:
    """From centers as near to these points as the constraint allows."""
    chosen: list[int] = []
    for point in points:
        tick()
        center = centers.cheapest_addition(chosen, instance.row(point), np.inf)
        chosen += [] if center is None else [center]
    return Cover(instance, centers, dict.fromkeys(chosen, 0.0))
