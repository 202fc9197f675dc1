"""What one leaf of a ball certificate proves, in the terms of docs/certificates.md."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import Instance
from ..model._roots import root

#: int64 where nothing can overflow, and Python's own integers elsewhere.
Integers = NDArray[Any]
_ENTRIES_PER_BLOCK = 1 << 15
_GROUPS = 10_000
_MAX_GROUP_SIZE = 32


@dataclass(frozen=True)
class Split:
    """Two cases: at most `at_most` balls have such a center and such a length, or more do."""

    #: None stands for every point.
    centers: tuple[int, ...] | None
    min_length: int
    at_most: int


@dataclass(frozen=True)
class Leaf:
    """Numerators, none negative: a weight for each point, a multiplier for each split above."""

    points: tuple[int, ...]
    weights: tuple[int, ...]
    multipliers: tuple[int, ...]


#: A split, and whether the case is "more".
Case = tuple[Split, bool]


class LeafBounds:
    """Lower bounds on the total of the lengths, for solutions in which that is below `goal`."""

    def __init__(self, instance: Instance, step_exponent: int, denominator: int, goal: int) -> None:
        self._metric = instance.metric
        self._allows = instance.matroid.allows
        self._step_exponent = step_exponent
        self._denominator = denominator
        self._goal, self._power = goal, instance.objective.power
        self._too_long = math.ceil(root(Fraction(goal), self._power).upper)
        # Under `max`, a ball that is short enough costs nothing.
        self._price = 0 if instance.objective == "max" else denominator
        self._demands = [demand for demand in instance.demands if demand.budget]
        centers = [point for point in range(instance.n) if self._allows([point])]
        self._groups = _in_groups(instance, np.array(centers))
        self._centers = self._groups.ravel()[: len(centers)]
        self._rank = len(self._first_independent(np.arange(len(centers)), len(centers)))

    def of(self, leaf: Leaf, path: Sequence[Case]) -> int:
        """What every solution earns at least, plus the least that balls cost net of earnings."""
        earned, rewards, splits = sum(leaf.weights) - self._spared(leaf), list(leaf.weights), []
        for (split, more), multiplier in zip(path, leaf.multipliers, strict=True):
            if multiplier:
                earned += multiplier * (split.at_most + 1 if more else -split.at_most)
                rewards.append(multiplier if more else -multiplier)
                splits.append(split)
        total = earned + self._least_total(leaf.points, splits, rewards)
        if not self._price:
            return self._goal if total > 0 else 0
        return math.ceil(Fraction(total, self._denominator))

    def _spared(self, leaf: Leaf) -> int:
        """The most weight that outliers can take out."""
        weights: Counter[int] = Counter()
        for point, weight in zip(leaf.points, leaf.weights, strict=True):
            weights[point] += weight
        return sum(
            weight
            for _, clients, budget in self._demands
            for weight in sorted(
                (weights[p] for p in np.intersect1d(clients, leaf.points).tolist()), reverse=True
            )[:budget]
        )

    def _least_total(
        self, points: Sequence[int], splits: Sequence[Split], rewards: Sequence[int]
    ) -> int:
        """The least net cost of an independent set.

        Each center starts from its group's bound. Once the cheapest set by these bounds has only
        exact costs, no set is cheaper.
        """
        count, size = len(self._centers), self._groups.shape[1]
        net = np.repeat(self._net_costs(self._groups, points, splits, rewards), size)[:count]
        is_exact, batch = np.full(count, size == 1), 1 + count // 64
        while not is_exact[chosen := self._cheapest(net)].all():
            due = np.flatnonzero(~is_exact)
            due = due[np.argpartition(net[due], min(batch, len(due) - 1))[:batch]]
            net[due] = self._net_costs(self._centers[due, None], points, splits, rewards)
            is_exact[due], batch = True, 3 * batch
        return sum(net[chosen].tolist())

    def _cheapest(self, net: Integers) -> list[int]:
        """On a matroid, the greedy algorithm finds the cheapest independent set."""
        gainful = np.flatnonzero(net < 0)
        return self._first_independent(gainful[np.argsort(net[gainful])], self._rank)

    def _net_costs(
        self,
        groups: Integers,
        points: Sequence[int],
        splits: Sequence[Split],
        rewards: Sequence[int],
    ) -> Integers:
        """For each row of centers, the least of a ball's cost minus the rewards within its reach.

        The ball reaches what any of the centers reaches, and pays only the penalties that all pay.
        """
        largest = (2 * self._too_long) ** self._power * self._price + sum(map(abs, rewards))
        # A reward of 0 at the length 0 puts the smallest ball among those that are tried.
        amounts: Integers = np.array([*rewards, 0], dtype=_kind_for(largest))
        kind = _kind_for(4 * self._too_long * len(amounts))
        counted = []
        for split, reward in zip(splits, rewards[len(points) :], strict=True):
            members = np.full(self._metric.n, split.centers is None)
            members[list(split.centers or ())] = True
            counted.append((np.any if reward > 0 else np.all)(members[groups], axis=1))
        height = max(1, _ENTRIES_PER_BLOCK // len(amounts) // math.isqrt(groups.shape[1]))
        weighted, least = np.array(points, dtype=np.intp), []
        for start in range(0, len(groups), height):
            rows = slice(start, start + height)
            # reach[g, j] is the length from which a ball of the group g earns the reward j.
            reach: Integers = np.zeros((len(groups[rows]), len(amounts)), dtype=kind)
            reach[:, : len(points)] = self._lengths(groups[rows], weighted, kind)
            for column, (split, counts) in enumerate(
                zip(splits, counted, strict=True), len(points)
            ):
                reach[:, column] = self._too_long
                reach[counts[rows], column] = min(split.min_length, self._too_long)
            least.append(self._least_net_costs(reach, amounts))
        return np.concatenate(least)

    def _least_net_costs(self, reach: Integers, amounts: Integers) -> Integers:
        # Each length takes its column along in its lowest bits, which is quicker than argsort.
        bits = len(amounts).bit_length()
        reach <<= bits
        reach |= np.arange(len(amounts))
        reach.sort(axis=1)
        lengths, order = reach >> bits, np.asarray(reach & (1 << bits) - 1, dtype=np.intp)
        costs = np.asarray(lengths, dtype=amounts.dtype) if self._price else 0
        net = (costs**self._power if self._power > 1 else costs) * self._price
        net -= np.cumsum(amounts.take(order), axis=1)
        # A ball earns all the rewards at one length or none, so only the last of a tie is a ball.
        is_ball = lengths < self._too_long
        is_ball[:, :-1] &= lengths[:, :-1] < lengths[:, 1:]
        least: Integers = (net * is_ball).min(axis=1)
        return least

    def _lengths(self, groups: Integers, points: Integers, kind: type) -> Integers:
        """Exact unless too long, and then too long still: scaling by 2**e does not round."""
        distances = self._metric.block(points, groups.T.ravel())
        steps = distances.reshape(len(points), *groups.T.shape).min(axis=1)
        with np.errstate(over="ignore", under="ignore"):
            # In two halves, since 2**e itself may be no float.
            steps *= 2.0 ** -(self._step_exponent // 2)
            steps *= 2.0 ** (self._step_exponent // 2 - self._step_exponent)
        steps = np.minimum(steps, 1.5 * self._too_long, out=steps).T
        # Either way, this rounds down.
        return np.asarray(np.frompyfunc(int, 1, 1)(steps) if kind is object else steps, dtype=kind)

    def _first_independent(self, places: Integers, size: int) -> list[int]:
        """The places in `_centers` that the greedy algorithm takes, in this order."""
        chosen: list[int] = []
        centers: list[int] = []
        for place in places:
            if len(chosen) == size:
                break
            if self._allows(more := [*centers, int(self._centers[place])]):
                chosen, centers = [*chosen, place], more
        return chosen


def _in_groups(instance: Instance, centers: Integers) -> Integers:
    """Rows of nearby centers, the last filled up with repeats. Any other rows would be as sound."""
    size = min(len(centers) // _GROUPS, _MAX_GROUP_SIZE)
    if instance.points is None or size < 2:
        return centers[:, None]
    across, along = instance.points[centers, 0], instance.points[centers, -1]
    strips = across.argsort().argsort() // (size * math.isqrt(len(centers) // size))
    ordered = centers[np.lexsort((along, strips))]
    return np.pad(ordered, (0, -len(centers) % size), mode="edge").reshape(-1, size)


def _kind_for(largest: int) -> type:
    return np.int64 if largest < 2**63 else object
