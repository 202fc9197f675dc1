"""The one step in which the constraints differ: from pivots to allowed centers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from sorverify.model import Instance

from ._covering import COVER_FACTOR, Neighborhoods
from ._intersection import independent_transversal
from ._matching import fair_exchange

#: An exchanged center is within r of its pivot, so 3r round it covers the pivot's 2r ball.
EXCHANGE_FACTOR = 3

#: The points that could stand in for one pivot.
Offer = tuple[int, ...]


class Exchange(ABC):
    """Finds a center within r of each pivot, such that the constraint allows them together."""

    factor = EXCHANGE_FACTOR

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.neighborhoods = Neighborhoods(instance)
        #: (distance, point) for the few points worth offering to a pivot, nearest first.
        self.candidates: Callable[[int], list[tuple[float, int]]] = cache(self._candidates)

    @abstractmethod
    def stand_ins(self, pivot: int) -> Sequence[int]:
        """Points such that, at any radius, those in reach are as good as the whole ball."""

    @abstractmethod
    def assign(self, offers: Sequence[Offer]) -> Sequence[int] | None:
        """A center from each offer, or None."""

    def kind(self, offer: Offer) -> Offer:
        """Whether `assign` succeeds depends only on the kinds of the offers."""
        return tuple(sorted(offer))

    def offer(self, pivot: int, radius: float) -> Offer:
        return tuple(point for distance, point in self.candidates(pivot) if distance <= radius)

    def _candidates(self, pivot: int) -> list[tuple[float, int]]:
        row = self.neighborhoods.row(pivot)
        return sorted((float(row[point]), point) for point in self.stand_ins(pivot))


class _NearestFacility(Exchange):
    def stand_ins(self, pivot: int) -> list[int]:
        row = np.where(self.instance.facilities.mask, self.neighborhoods.row(pivot), np.inf)
        return [int(row.argmin())]

    def kind(self, offer: Offer) -> Offer:
        return ()

    def assign(self, offers: Sequence[Offer]) -> list[int] | None:
        return [offer[0] for offer in offers] if all(offers) else None


class _KeepPivots(_NearestFacility):
    factor = COVER_FACTOR

    def stand_ins(self, pivot: int) -> list[int]:
        return [pivot]


class _MatchGroups(Exchange):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        partition = instance.matroid.as_partition(instance.n)
        assert partition is not None
        groups, quotas = partition
        self._group_of: list[int] = groups.tolist()
        self._members = [np.flatnonzero(groups == g) for g, quota in enumerate(quotas) if quota]
        self._match = cache(lambda reachable: fair_exchange(reachable, quotas))

    def stand_ins(self, pivot: int) -> list[int]:
        row = self.neighborhoods.row(pivot)
        return [int(members[row[members].argmin()]) for members in self._members]

    def kind(self, offer: Offer) -> Offer:
        return tuple(sorted(self._group_of[point] for point in offer))

    def assign(self, offers: Sequence[Offer]) -> list[int] | None:
        matched = self._match(tuple(map(self.kind, offers)))
        if matched is None:
            return None
        return [
            next(point for point in offer if self._group_of[point] == group)
            for offer, group in zip(offers, matched, strict=True)
        ]


class _IntersectMatroids(Exchange):
    def stand_ins(self, pivot: int) -> list[int]:
        # By Rado's theorem only the span of a ball matters, and the greedy basis spans every ball.
        order = np.argsort(self.neighborhoods.row(pivot), kind="stable")
        return self.instance.matroid.greedy(order, self.instance.k)

    def assign(self, offers: Sequence[Offer]) -> list[int] | None:
        return independent_transversal(offers, self.instance.matroid.allows)


def exchange_for(instance: Instance) -> Exchange:
    if instance.problem == "sor":
        everywhere = instance.facilities.is_everything
        return _KeepPivots(instance) if everywhere else _NearestFacility(instance)
    return _MatchGroups(instance) if instance.problem == "fair" else _IntersectMatroids(instance)
