"""Feasible solutions: making any independent balls cover the clients, and improving them."""

from collections.abc import Callable

import numpy as np

from sorverify.model import Solution
from sorverify.model._arrays import Floats, Mask

from .centers import solution_of
from .sites import Sites

#: Called now and then during long work. Raises TimeoutError when the time is up.
Tick = Callable[[], None]
_MAX_SWEEPS = 3
_MAX_PROBES = 12


class Cover:
    """Balls with independent centers that cover every client, outliers aside."""

    def __init__(self, sites: Sites, radii: dict[int, float]) -> None:
        """Each client joins the ball that it is least outside of, and the worst are left out."""
        self._sites, self._row, self._centers = sites, sites.row, list(radii)
        n = sites.n
        excess, owner = np.full(n, np.inf), np.zeros(n, dtype=np.intp)
        for ball, (center, radius) in enumerate(radii.items()):
            outside = self._row(center) - radius
            owner[outside < excess] = ball
            np.minimum(excess, outside, out=excess)
        self._radii = np.zeros(len(radii))
        self._inside = np.zeros((len(radii), n), dtype=bool)
        self._depth = np.zeros(n, dtype=np.intp)
        needed = sites.clients.without_outliers(sites.clients.mask, excess)
        for ball, center in enumerate(self._centers):
            self._fit(ball, self._row(center), needed & (owner == ball))

    @property
    def size(self) -> float:
        """The sum of the radii. Improving lets none of them grow, so it serves any objective."""
        return float(self._radii.sum())

    @property
    def largest(self) -> int:
        """The center of the largest ball."""
        return self._centers[self._radii.argmax()]

    def improve(self, tick: Tick) -> None:
        """Move each ball to the best center for the points that it alone covers."""
        for _ in range(_MAX_SWEEPS):
            before = self.size
            for ball in np.argsort(-self._radii)[: np.count_nonzero(self._radii)].tolist():
                tick()
                self._recenter(ball)
            if self.size >= before:
                return

    def solution(self) -> Solution:
        """Without idle balls, and with quotas filled."""
        radii, depth = {}, self._depth.copy()
        for center, radius, inside in zip(self._centers, self._radii, self._inside, strict=True):
            if (depth[inside] > 1).all():
                depth -= inside
            else:
                radii[center] = float(radius)
        return solution_of(self._sites.instance, radii)

    def _recenter(self, ball: int) -> None:
        row = self._row(self._centers[ball])
        own = self._sites.clients.without_outliers(self._depth == self._inside[ball], row)
        self._fit(ball, row, own)
        others = self._centers[:ball] + self._centers[ball + 1 :]
        # The distances to a few far points bound each center's radius, and soon rule out all.
        at_least = np.zeros(len(own))
        for _ in range(_MAX_PROBES if own.any() else 0):
            farthest = int(np.where(own, row, -1).argmax())
            np.maximum(at_least, self._row(farthest), out=at_least)
            center = self._sites.centers.cheapest_addition(others, at_least, self._radii[ball])
            if center is None:
                return
            row = self._row(center)
            if row[own].max() < self._radii[ball]:
                self._centers[ball] = center
                self._fit(ball, row, own)

    def _fit(self, ball: int, row: Floats, points: Mask) -> None:
        self._depth -= self._inside[ball]
        self._radii[ball] = row[points].max(initial=0)
        self._inside[ball] = (row <= self._radii[ball]) & self._sites.clients.mask
        self._depth += self._inside[ball]
