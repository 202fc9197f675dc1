"""The best solution so far, and what it leaves for the search to prove."""

import math

import numpy as np

from sorverify.model import Instance, Solution

from .centers import Centers
from .cover import Cover, Tick
from .relaxation import Fractional
from .scale import Scale, ScaleOutgrownError

# 2**-31 is half of 1e-9.
_GAP_BITS = 31
_BITS_TO_SPARE = 4


class Incumbent:
    solution: Solution
    #: In steps. No ball this long is of use, and no bound above it is claimed.
    cap: int
    #: In steps. A node with this bound is closed.
    target: int

    def __init__(self, instance: Instance, centers: Centers, scale: Scale, best: Solution) -> None:
        self._instance, self._centers, self._scale = instance, centers, scale
        self._adopt(best)

    def try_rounding(self, lp: Fractional, tick: Tick) -> None:
        """Take balls in the order of their shares, as far as the constraint allows, and repair."""
        radii = self._scale.radii(lp.balls.lengths)
        chosen: dict[int, float] = {}
        for ball in np.lexsort((-radii, -lp.shares.round(6))):
            center = int(lp.balls.centers[ball])
            if center in chosen or self._instance.constraint.allows([*chosen, center]):
                chosen[center] = max(chosen.get(center, 0.0), radii[ball])
        if not chosen:
            return
        cover = Cover(self._instance, self._centers, chosen)
        if not lp.is_whole or cover.cost > radii.sum():
            cover.improve(tick)
        if (solution := cover.solution()).exact_cost < self.upper:
            self._adopt(solution)
            if solution.cost < math.ldexp(1, self._scale.top - _BITS_TO_SPARE):
                raise ScaleOutgrownError

    def _adopt(self, solution: Solution) -> None:
        self.solution, self.upper = solution, solution.exact_cost
        steps = self.upper / self._scale.step
        self.cap = math.floor(steps) if self._scale.is_finest else math.ceil(steps)
        self.target = self.cap - (0 if self._scale.exact else self.cap >> _GAP_BITS)
