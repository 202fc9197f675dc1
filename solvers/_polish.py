"""Local search that shrinks and re-centers a solution's balls, and keeps the constraint."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats

from ._balls import Outliers, Radii
from ._covering import Neighborhoods, as_bits
from ._recenter import best_center

_MAX_MOVES = 1_000
#: How many of a ball's farthest clients stand for it, in a first look at a pair of balls.
_RIM = 16


def polish(instance: Instance, radii: Radii, effort: float = math.inf) -> Radii:
    """Take the first move that lowers the exact cost of these feasible balls, until none does.

    It also stops once it has looked at `effort` balls and pairs of balls.
    """
    moves = _Moves(instance, effort)
    for _ in range(_MAX_MOVES):
        if moves.effort <= 0 or (better := next(moves.improving(radii), None)) is None:
            break
        radii = better
    return radii


class _Layers:
    """The clients that at least one, two and three balls hold, as bits."""

    def __init__(self, clients: int, held: dict[int, int]) -> None:
        self._clients, self._held = clients, held
        self.once = self._twice = self._thrice = 0
        for members in held.values():
            self._thrice |= self._twice & members
            self._twice |= self.once & members
            self.once |= members

    def left_without(self, first: int, second: int = -1) -> int:
        """The clients that no ball but these holds."""
        one, other = self._held[first], self._held.get(second, 0)
        by_others = self._thrice | self._twice & ~(one & other) | self.once & ~(one | other)
        return self._clients & ~by_others


class _Moves:
    """A move changes one or two balls, so what is known of the others is remembered."""

    def __init__(self, instance: Instance, effort: float) -> None:
        self.effort = effort
        self._instance, self._near = instance, Neighborhoods(instance)
        self._outliers = Outliers(instance)
        remembered = lru_cache(self._near.cache_size // 4)
        self._held, self._rim = remembered(self._held_by), remembered(self._farthest)
        self._least_radius = remembered(self._least_radius_of)
        self._may_rebalance = remembered(self._has_cheaper_split)
        self._gains, self._kept = remembered(self._is_cheaper), remembered(self._kept_by)

    def improving(self, given: Radii) -> Iterator[Radii]:
        """Drop idle balls; re-center one; re-split two; use a spare center; merge two."""
        self.effort -= len(given)
        radii, layers = self._without_idle_balls(given)
        if any(given[center] for center in given.keys() - radii.keys()):
            yield radii
        alone = {center: layers.left_without(center) for center in radii if radii[center]}
        for center, members in alone.items():
            yield from self._replaced(radii, (center,), members)
        rims = {c: self._rim(c, layers.left_without(c) & layers.once)[1] for c in radii}
        for first, second in self._pairs(radii):
            balls = sorted([(first, radii[first]), (second, radii[second])])
            if self._may_rebalance(*balls, rims[first] | rims[second]):
                members = layers.left_without(first, second) & layers.once
                if self._may_rebalance(*balls, members):
                    yield from self._rebalanced(radii, first, second, members)
        for center, members in alone.items() if len(radii) < self._instance.k else ():
            for far in self._rim(center, members & layers.once)[0][:3]:
                if self._instance.is_independent([*radii, far]):
                    rest = members & ~self._held(far, 0.0)
                    yield from self._replaced(radii | {far: 0.0}, (center,), rest)
        for pair in self._pairs(radii):
            yield from self._replaced(radii, pair, layers.left_without(*pair))

    def _pairs(self, radii: Radii) -> Iterator[tuple[int, int]]:
        """Those in which a ball counts toward the cost."""
        least = max(radii.values(), default=0) if self._instance.objective == "max" else 0
        dear = [center for center, radius in radii.items() if radius and radius >= least]
        for first in radii:
            for second in radii if first in dear else dear:
                if self.effort <= 0:
                    return
                if first != second:
                    self.effort -= 1
                    yield first, second

    def _without_idle_balls(self, radii: Radii) -> tuple[Radii, _Layers]:
        def layers_of(radii: Radii) -> _Layers:
            return _Layers(self._near.everything, {c: self._held(c, r) for c, r in radii.items()})

        layers = layers_of(radii)
        for center in sorted(radii, key=radii.__getitem__, reverse=True):
            if self._near.may_leave_out(layers.left_without(center), self._near.budgets) and (
                radii[center] or layers.left_without(center) & layers.once == 0
            ):
                layers = layers_of(radii := _without(radii, [center]))
        return radii, layers

    def _replaced(self, radii: Radii, centers: tuple[int, ...], members: int) -> Iterator[Radii]:
        """These balls replaced by the best one for `members`, if that is cheaper."""
        old = tuple(radii[center] for center in centers)
        if self._instance.z:
            members = self._kept(centers[0], members)
        if not members:
            yield _without(radii, centers)
        elif self._gains((self._least_radius(members),), old):
            rest = _without(radii, centers)
            center, radius = best_center(self._instance, self._near.points(members), list(rest))
            if self._gains((radius,), old):
                yield rest | {center: radius}

    def _rebalanced(self, radii: Radii, first: int, second: int, members: int) -> Iterator[Radii]:
        """Two balls with the cheapest pair of radii that covers `members`, if that is cheaper."""
        firsts, seconds, costs = self._splits(first, second, members)
        new = float(firsts[costs.argmin()]), float(seconds[costs.argmin()])
        if self._gains(new, (radii[first], radii[second])):
            yield radii | {first: new[0], second: new[1]}

    def _has_cheaper_split(
        self, first: tuple[int, float], second: tuple[int, float], members: int
    ) -> bool:
        firsts, seconds, costs = self._splits(first[0], second[0], members)
        close = costs <= costs.min() * (1 + 1e-12)
        splits = set(zip(firsts[close].tolist(), seconds[close].tolist(), strict=True))
        old = first[1], second[1]
        return any(self._gains(new, old) for new in splits - {old})

    def _splits(self, first: int, second: int, members: int) -> tuple[Floats, Floats, Floats]:
        """Both radii and a rough cost, for each number of members that the first ball takes."""
        points, objective = self._near.points(members), self._instance.objective
        from_first, from_second = self._near.row(first)[points], self._near.row(second)[points]
        order = np.argsort(from_first)
        firsts = np.append(0.0, from_first[order])
        seconds = np.append(np.maximum.accumulate(from_second[order][::-1])[::-1], 0.0)
        if objective == "sum":
            return firsts, seconds, firsts + seconds
        larger, smaller = np.maximum(firsts, seconds), np.minimum(firsts, seconds)
        if objective == "max":
            return firsts, seconds, larger
        with np.errstate(under="ignore"):
            shares = (smaller / np.where(larger > 0, larger, 1)) ** objective.power
        return firsts, seconds, larger * (1 + shares) ** (1 / objective.power)

    def _is_cheaper(self, new: tuple[float, ...], old: tuple[float, ...]) -> bool:
        """Exactly. Under `max` a smaller second largest radius counts too, to get past ties."""
        if self._instance.objective == "max":
            return sorted(filter(None, new))[::-1] < sorted(filter(None, old))[::-1]
        return self._instance.objective.total(new) < self._instance.objective.total(old)

    def _held_by(self, center: int, radius: float) -> int:
        return as_bits(self._near.row(center) <= radius)

    def _kept_by(self, center: int, members: int) -> int:
        mask = np.zeros(self._instance.n, dtype=bool)
        mask[self._near.points(members)] = True
        return as_bits(self._outliers.without_farthest(mask, self._near.row(center)))

    def _farthest(self, center: int, members: int) -> tuple[list[int], int]:
        """The members on a ball's rim, farthest first, and as bits."""
        points = self._near.points(members)
        distances = self._near.row(center)[points]
        if len(points) > _RIM:
            far = distances >= np.partition(distances, -_RIM)[-_RIM]
            points, distances = points[far], distances[far]
        rim = points[np.argsort(-distances, kind="stable")[:_RIM]]
        return rim.tolist(), self._near.bits(rim)

    def _least_radius_of(self, members: int) -> float:
        return best_center(self._instance, self._near.points(members), others=[])[1]


def _without(radii: Radii, centers: Iterable[int]) -> Radii:
    return {center: radius for center, radius in radii.items() if center not in centers}
