"""The best solution so far, and what it leaves for the search to prove."""

import numpy as np

from sorverify.model import Solution
from sorverify.model._arrays import Indices

from .cover import Cover, Tick
from .relaxation import Fractional
from .scale import Scale, ScaleOutgrownError, Threshold, total_of
from .sites import Sites
from .swaps import Swaps

_FIRST_SWAPS = 300
_MORE_SWAPS = 150


class Incumbent:
    def __init__(self, sites: Sites, scale: Scale, best: Solution) -> None:
        self._sites, self._scale = sites, scale
        self._swaps: Swaps | None = None
        self._adopt(best)

    def try_rounding(self, lp: Fractional, points: Indices, tick: Tick) -> None:
        """Take balls in the order of their shares, as far as the constraint allows, and repair."""
        radii, allows = self._scale.radii(lp.balls.lengths), self._sites.instance.matroid.allows
        chosen: dict[int, float] = {}
        for ball in np.lexsort((-radii, -lp.shares.round(6))):
            center = int(lp.balls.centers[ball])
            if center in chosen or allows([*chosen, center]):
                chosen[center] = max(chosen.get(center, 0.0), radii[ball])
        if not chosen:
            return
        cover = Cover(self._sites, chosen)
        if not lp.is_whole or cover.size > radii.sum():
            cover.improve(tick)
        self.offer(cover.solution())
        if isinstance(scale := self._scale, Threshold) and not lp.is_whole:
            # The first time from this rounding, and then a little further at each node.
            swaps = _MORE_SWAPS if self._swaps else _FIRST_SWAPS
            self._swaps = self._swaps or Swaps(self._sites, scale.radius, points, list(chosen))
            if found := self._swaps.search(swaps, tick):
                found.improve(tick)
                self.offer(found.solution())

    def offer(self, solution: Solution) -> None:
        if total_of(solution) < self.upper:
            self._adopt(solution)
            if self._scale.is_outgrown_by(self.upper):
                raise ScaleOutgrownError

    def _adopt(self, solution: Solution) -> None:
        self.solution, self.upper = solution, total_of(solution)
        self.cap, self.target, self.too_long = self._scale.goal(self.upper)
