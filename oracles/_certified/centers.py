"""The matroid, as the `certified` oracle asks about it. Partition matroids take shortcuts."""

from collections.abc import Mapping, Sequence

import numpy as np

from sorverify.model import Instance, Solution
from sorverify.model._arrays import Floats, Indices, Mask

from .scale import Integers
from .tree import Limit

_SEPARATION_ROUNDS = 24
_VIOLATION = 1e-4


def solution_of(instance: Instance, radii: Mapping[int, float]) -> Solution:
    """These balls, priced, and with quotas filled by balls of radius 0."""
    centers = list(radii)
    if instance.problem == "fair":
        centers = instance.matroid.greedy(instance.facilities, instance.k, start=centers)
    return Solution((center, radii.get(center, 0.0)) for center in sorted(centers)).on(instance)


class Centers:
    """Which points may be centers, alone and together."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._greedy = instance.matroid.greedy
        partition = instance.matroid.as_partition(instance.n)
        self._partition = partition and (partition[0], np.array(partition[1]))
        #: Every point that is not a loop.
        self.all: Indices = (
            np.flatnonzero(self._partition[1][self._partition[0]])
            if self._partition
            else np.array(instance.non_loops)
        )
        self.is_allowed = np.zeros(instance.n, dtype=bool)
        self.is_allowed[self.all] = True

    def first_rank_limits(self) -> list[Limit]:
        """For a partition matroid, no others are ever needed."""
        if not self._partition:
            return [Limit(np.ones(self._instance.n, dtype=bool), 0, self._instance.k)]
        parts, capacities = self._partition
        return [Limit(parts == p, 0, int(capacities[p])) for p in np.flatnonzero(capacities)]

    def least_total(self, centers: Indices, costs: Integers) -> int:
        """The least cost of an independent set, among these centers, which are sorted."""
        gainful = np.flatnonzero(costs < 0)
        if self._partition:
            parts, capacities = self._partition
            gains, part = costs[gainful], parts[centers[gainful]]
            best = (np.sort(gains[part == p])[: capacities[p]] for p in np.flatnonzero(capacities))
            return sum(sum(each.tolist()) for each in best)
        order = centers[gainful[np.argsort(costs[gainful])]]
        chosen = self._greedy(order.tolist(), self._instance.k)
        return sum(costs[np.searchsorted(centers, chosen)].tolist())

    def bar(self, centers: Indices, costs: Integers) -> int:
        """The cost that another center has to be below, to lower their `least_total`."""
        gainful = np.flatnonzero(costs < 0)
        basis = self._greedy(centers[gainful[np.argsort(costs[gainful])]], self._instance.k)
        is_whole = len(basis) == self._instance.k
        return int(costs[np.searchsorted(centers, basis[-1])]) if is_whole else 0

    def cheapest_addition(self, chosen: list[int], costs: Floats, below: float) -> int | None:
        """The point of least cost, if that is below `below`, that may join the chosen centers."""
        candidates = self.all[costs[self.all] < below]
        if not self._partition:
            order = candidates[np.argsort(costs[candidates])].tolist()
            extended = self._greedy(order, len(chosen) + 1, start=chosen)
            return extended[-1] if len(extended) > len(chosen) else None
        parts, capacities = self._partition
        free = (np.bincount(parts[chosen], minlength=len(capacities)) < capacities)[parts]
        free[chosen] = False
        candidates = candidates[free[candidates]]
        return int(candidates[costs[candidates].argmin()]) if len(candidates) else None

    def violated_rank_limit(self, centers: Indices, shares: Floats) -> Limit | None:
        """A flat that these fractional centers overfill. Whole ones, if dependent, always give one.

        Frank-Wolfe steps toward the point of the base polytope nearest to the shares; the most
        violated set is a prefix in the order of the difference (Fujishige).
        """
        if self._partition or not len(centers):
            return None
        points, position = np.unique(centers, return_inverse=True)
        share = np.minimum(np.bincount(position, shares), 1)
        mean_basis = np.zeros(len(points))
        for done in range(_SEPARATION_ROUNDS):
            order = np.argsort(mean_basis - share)
            basis = self._greedy(points[order].tolist(), self._instance.k)
            in_basis = np.isin(points, basis)
            excess = np.cumsum((share - in_basis)[order])
            if excess.max() > _VIOLATION:
                rank = int(in_basis[order[: excess.argmax() + 1]].sum())
                return Limit(self._closure(basis[:rank]), 0, rank)
            if len(basis) == len(points):
                break
            mean_basis += (in_basis - mean_basis) / (done + 1)
        return None

    def _closure(self, basis: Sequence[int]) -> Mask:
        allows = self._instance.matroid.allows
        spanned = np.zeros(self._instance.n, dtype=bool)
        spanned[self.all] = [p in basis or not allows([*basis, p]) for p in self.all.tolist()]
        return spanned
