"""The best ball at each center, net of the weights that it covers, and the bound that follows."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sorverify.model._arrays import Indices

from .cover import Tick
from .relaxation import PRICE_TOLERANCE, Balls, Duals
from .scale import ENTRIES_PER_BLOCK, Integers, Scale
from .sites import Sites
from .tree import Limit

_BALLS_PER_ROUND = 60
_SHORTLIST = 300
_SHORTLISTS_KEPT = 3
#: Limits, each with its multiplier, which is negative for "at most".
_Rewards = Sequence[tuple[Limit, int]]


@dataclass(frozen=True)
class Pricing:
    #: The balls of the most negative reduced cost.
    balls: Balls
    #: The Lagrangian bound, as a weight. Only an estimate unless `complete`.
    value: int
    #: Every center was priced.
    complete: bool


class Pricer:
    """Prices every center, or only a shortlist: a fixed sample, and those lately found best."""

    def __init__(self, sites: Sites, scale: Scale, tick: Tick) -> None:
        self._metric, self._clients = sites.metric, sites.clients
        self._centers = centers = sites.centers
        self._scale, self._tick = scale, tick
        self._shortlists = [centers.all[:: max(1, len(centers.all) // _SHORTLIST)]]
        self.has_shortlist = len(self._shortlists[0]) < len(centers.all)
        #: How long it last took to price every center.
        self.seconds = 0.0

    def price(
        self, duals: Duals, limits: Sequence[Limit], depth: int, too_long: int, also: Indices | None
    ) -> Pricing:
        """The first `depth` limits are a node's own, and the rest are rank limits.

        `also` are centers to price beside the shortlist; None stands for all.
        """
        started, centers = time.monotonic(), self._centers.all
        if also is not None and self.has_shortlist:
            allowed = also[self._centers.is_allowed[also]]
            centers = np.unique(np.concatenate([*self._shortlists, allowed]))
        pairs = zip(limits, duals.multipliers, strict=False)
        rewards = [(limit, limit.sign * multiplier) for limit, multiplier in pairs]
        balls, costs = self._best_balls(centers, duals, rewards[:depth], too_long)
        earned = sum(duals.weights.tolist()) + sum(limit.count * r for limit, r in rewards[:depth])
        earned -= sum(duals.weights[self._clients.largest(duals.points, duals.weights)].tolist())
        value = earned + self._centers.least_total(centers, costs)
        reduced = _rewarded(costs, centers, rewards[depth:])
        # Balls that earn the same hold the same weighted points, and the shortest is enough.
        order = np.argsort(reduced)
        earnings = self._scale.costs(balls.lengths) - reduced
        distinct = order[np.sort(np.unique(earnings[order], return_index=True)[1])]
        if complete := len(centers) == len(self._centers.all):
            sample, *recent = self._shortlists
            best = centers[np.append(distinct[:_SHORTLIST], order[: _SHORTLIST // 4])]
            self._shortlists = [sample, best, *recent][: 1 + _SHORTLISTS_KEPT]
            self.seconds = time.monotonic() - started
        leading = distinct[:_BALLS_PER_ROUND]
        return Pricing(balls[leading[reduced[leading] < -PRICE_TOLERANCE]], value, complete)

    def _best_balls(
        self, centers: Indices, duals: Duals, rewards: _Rewards, too_long: int
    ) -> tuple[Balls, Integers]:
        """For each center, the ball of the least net cost that is not too long, and that cost."""
        scale = self._scale
        # Penalties come first, so that where lengths tie no reward is had without them.
        graded = sorted((p for p in rewards if p[1] and p[0].min_length), key=lambda p: p[1])
        amounts = np.array([0, *(r for _, r in graded), *duals.weights.tolist()], dtype=scale.kind)
        height = max(1, ENTRIES_PER_BLOCK // len(amounts))
        lengths, costs = np.empty((2, len(centers)), dtype=scale.kind)
        for start in range(0, len(centers), height):
            self._tick()
            rows = slice(start, start + height)
            block = centers[rows]
            reach = np.zeros((len(block), len(amounts)), dtype=scale.kind)
            for column, (limit, _) in enumerate(graded, 1):
                reach[:, column] = too_long
                reach[limit.centers[block], column] = limit.min_length
            reach[:, 1 + len(graded) :] = scale.lengths(self._metric.block(duals.points, block)).T
            lengths[rows], costs[rows] = _best_prefixes(reach, amounts, scale, too_long)
        ungraded = [(limit, reward) for limit, reward in rewards if not limit.min_length]
        return Balls(centers, lengths), _rewarded(costs, centers, ungraded)


def _rewarded(costs: Integers, centers: Indices, rewards: _Rewards) -> Integers:
    """The costs, net of limits that count balls of every length."""
    costs = costs.copy()
    for limit, reward in rewards:
        if reward:
            costs[limit.centers[centers]] -= reward
    return costs


def _best_prefixes(
    reach: Integers, amounts: Integers, scale: Scale, too_long: int
) -> tuple[Integers, Integers]:
    """A ball at center c earns amounts[j] from the length reach[c, j] on. Overwrites `reach`."""
    # The column rides in the low bits of the length: sort is several times faster than argsort.
    column_bits = len(amounts).bit_length()
    reach <<= column_bits
    reach |= np.arange(len(amounts))
    reach.sort(axis=1)
    earned = amounts.take((reach & ((1 << column_bits) - 1)).astype(np.intp, copy=False))
    reach >>= column_bits
    net = scale.costs(reach)
    net -= np.cumsum(earned, axis=1, out=earned)
    net *= reach < too_long
    best = np.arange(len(reach)), net.argmin(axis=1)
    return reach[best], net[best]
