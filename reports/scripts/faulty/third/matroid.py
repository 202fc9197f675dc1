"""Faulty solvers for a matroid on the centers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from sorverify import Instance
from sorverify.model import Graphic, Laminar, Linear

from .common import Balls, merged, solved
from .guessing import Offer, Rules, guessed

Test = Callable[[Sequence[int]], bool]
#: The number of an offer, and a point of it.
Choice = tuple[int, int]


class _Exchanges:
    """The exchange graph in which the next offer looks for a center."""

    def __init__(self, offers: Sequence[Offer], centers: list[int], test: Test) -> None:
        self._offers, self._centers, self._test = offers, centers, test
        self._visited: set[int] = set()

    def _fits(self, point: int, others: list[int]) -> bool:
        return point not in others and self._test([*others, point])

    def _displaced(self, point: int) -> Iterator[int]:
        """The offers not yet visited whose center could make room for the point."""
        for index in range(len(self._centers)):
            others = self._centers[:index] + self._centers[index + 1 :]
            if index not in self._visited and self._fits(point, others):
                self._visited.add(index)
                yield index

    def shortest_path(self, start: int) -> list[Choice] | None:
        queue: list[tuple[int, list[Choice]]] = [(start, [])]
        for index, path in queue:
            for point in self._offers[index]:
                longer = [*path, (index, point)]
                if self._fits(point, self._centers):
                    return longer
                queue.extend((other, longer) for other in self._displaced(point))
        return None

    def first_path(self, start: int) -> list[Choice] | None:
        for point in self._offers[start]:
            if self._fits(point, self._centers):
                return [(start, point)]
            for other in self._displaced(point):
                if path := self.first_path(other):
                    return [(start, point), *path]
        return None


def intersection_rules(
    instance: Instance,
    test: Test,
    find: Callable[[_Exchanges, int], list[Choice] | None] = _Exchanges.shortest_path,
) -> Rules:
    """A pivot is offered the greedy basis by distance, and matroid intersection picks centers."""

    @cache
    def candidates(pivot: int) -> list[int]:
        basis: list[int] = []
        for point in np.argsort(instance.row(pivot), kind="stable").tolist():
            if test([*basis, point]):
                basis.append(point)
                if len(basis) == instance.k:
                    break
        return basis

    @cache
    def transversal(offers: tuple[Offer, ...]) -> list[int] | None:
        if not offers:
            return []
        if (centers := transversal(offers[:-1])) is None:
            return None
        if (path := find(_Exchanges(offers, centers, test), len(centers))) is None:
            return None
        return list((dict(enumerate(centers)) | dict(path)).values())

    return Rules(3, candidates, lambda offers: transversal(tuple(offers)))


def cached_test(instance: Instance) -> Test:
    allows = cache(instance.is_independent)
    return lambda centers: allows(frozenset(centers))


def augments_depth_first(instance: Instance, epsilon: float) -> Balls:
    """Augments along the first path found, though only a shortest one keeps independence."""
    rules = intersection_rules(instance, cached_test(instance), _Exchanges.first_path)
    return merged(guessed(instance, epsilon, rules))


def offers_the_k_nearest_points(instance: Instance, epsilon: float) -> Balls:
    """Offers a pivot its k nearest possible centers, where it needs k independent ones."""
    allowed = np.array(instance.non_loops)

    def candidates(pivot: int) -> list[int]:
        order = np.argsort(instance.row(pivot)[allowed], kind="stable")
        return [int(point) for point in allowed[order[: instance.k]]]

    rules = replace(intersection_rules(instance, cached_test(instance)), candidates=candidates)
    return guessed(instance, epsilon, rules)


def joins_cache_keys_without_commas(instance: Instance, epsilon: float) -> Balls:
    """Caches independence under the numbers joined as text, so {1, 2} and {12} share an answer."""
    known: dict[str, bool] = {}

    def test(centers: Sequence[int]) -> bool:
        key = "".join(map(str, sorted(centers)))
        if key not in known:
            known[key] = instance.is_independent(centers)
        return known[key]

    return merged(guessed(instance, epsilon, intersection_rules(instance, test)))


def collapses_parallel_edges(instance: Instance, epsilon: float) -> Balls:
    """Looks for cycles in a simple graph, in which two parallel edges are one and form none."""
    matroid = instance.constraint
    if type(matroid) is not Graphic:
        return solved(instance, epsilon)

    def test(centers: Sequence[int]) -> bool:
        simple = {frozenset(matroid.edges[center]): center for center in centers}
        return matroid.allows(list(simple.values()))

    return merged(guessed(instance, epsilon, intersection_rules(instance, test)))


def ignores_the_finite_field(instance: Instance, epsilon: float) -> Balls:
    """Tests the vectors of a linear matroid over the rationals, whatever their field."""
    matroid = instance.constraint
    if type(matroid) is not Linear:
        return solved(instance, epsilon)
    return solved(Instance(instance.metric, Linear(matroid.vectors)), epsilon)


def charges_only_the_innermost_set(instance: Instance, epsilon: float) -> Balls:
    """Counts a center against its innermost laminar set and the total, but no set in between."""
    matroid = instance.constraint
    if type(matroid) is not Laminar:
        return solved(instance, epsilon)
    sets, capacities = [frozenset(range(instance.n))], [instance.k]
    taken: set[int] = set()
    pairs = zip(matroid.sets, matroid.capacities, strict=True)
    for members, capacity in sorted(pairs, key=lambda pair: (len(pair[0]), pair[1])):
        if own := members - taken:
            sets.append(own)
            capacities.append(capacity)
            taken |= own
    return solved(Instance(instance.metric, Laminar(sets, capacities)), epsilon)
