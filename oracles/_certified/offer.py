"""What balls can earn at one node, and the best ball at each center."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sorverify.model._arrays import Floats, Indices

from .cover import Tick
from .relaxation import Balls, Duals
from .scale import ENTRIES_PER_BLOCK, Integers, Scale, Threshold
from .tree import Limit

#: Limits, each with its multiplier, which is negative for "at most".
Rewards = Sequence[tuple[Limit, int]]


@dataclass(frozen=True)
class Offer:
    scale: Scale
    duals: Duals
    rewards: Rewards
    too_long: int
    tick: Tick

    def best_balls(
        self, centers: Indices, distances: Callable[[Indices], Floats]
    ) -> tuple[Balls, Integers]:
        """For each center, the ball of the least net cost that is not too long, and that cost.

        `distances` gives a row for each weighted point, and a column for each center it is given.
        """
        scale, weights = self.scale, self.duals.weights
        # Penalties come first, so that where lengths tie no reward is had without them.
        graded = sorted((p for p in self.rewards if p[1] and p[0].min_length), key=lambda p: p[1])
        amounts = np.array([0, *(r for _, r in graded), *weights.tolist()], dtype=scale.kind)
        height = max(1, ENTRIES_PER_BLOCK // len(amounts))
        lengths, costs = np.zeros((2, len(centers)), dtype=scale.kind)
        for start in range(0, len(centers), height):
            self.tick()
            rows = slice(start, start + height)
            block = centers[rows]
            if isinstance(scale, Threshold):
                earned = weights @ (distances(block) < scale.radius)
                costs[rows] = scale.costs(lengths[rows]) - earned
                continue
            reach = np.empty((len(block), len(amounts)), dtype=scale.kind)
            reach[:, 0] = 0
            for column, (limit, _) in enumerate(graded, 1):
                reach[:, column] = self.too_long
                reach[limit.centers[block], column] = limit.min_length
            reach[:, 1 + len(graded) :] = scale.lengths(distances(block)).T
            lengths[rows], costs[rows] = _best_prefixes(reach, amounts, scale, self.too_long)
        ungraded = [(limit, reward) for limit, reward in self.rewards if not limit.min_length]
        return Balls(centers, lengths), rewarded(costs, centers, ungraded)


def rewarded(costs: Integers, centers: Indices, rewards: Rewards) -> Integers:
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
    columns = (reach & ((1 << column_bits) - 1)).astype(np.intp, copy=False)
    earned = amounts.take(columns, mode="wrap")
    reach >>= column_bits
    net = scale.costs(reach)
    net -= np.cumsum(earned, axis=1, out=earned)
    np.putmask(net, reach >= too_long, 0)
    best = np.arange(len(reach)), net.argmin(axis=1)
    return reach[best], net[best]
