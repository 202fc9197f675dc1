"""Every small metric, every constraint on its points, and their exact optima."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, compress, permutations, product

import numpy as np
from numpy.typing import NDArray

from ...model import Bases, Cardinality, Constraint, Fair
from ...model._constraints import Problem

#: 0 makes two points duplicates. The first set has the tight triangles. In the second, an answer
#: that joins what it should keep apart costs 4 or 50 times the optimum, which breaks every claim.
PALETTES = ((0, 1, 2, 3), (0, 1, 4, 50))
Integers = NDArray[np.int64]
Family = frozenset[frozenset[int]]


@cache
def metrics(n: int, every_order: bool = True) -> Integers:
    """Every matrix on n labelled points with a palette's distances and the triangle inequality.

    Without `every_order`, one is kept from each class under renumbering the points.
    """
    near, far = (_metrics_from(palette, n, every_order) for palette in PALETTES)
    return np.concatenate([near, far[far.max(axis=(1, 2)) > max(PALETTES[0])]])


def _metrics_from(palette: Sequence[int], n: int, every_order: bool) -> Integers:
    rows, columns = np.triu_indices(n, 1)
    choices = len(palette) ** len(rows)
    digits = np.indices([len(palette)] * len(rows), np.int8).reshape(len(rows), choices).T
    found = np.zeros((choices, n, n), np.int8)
    found[:, rows, columns] = found[:, columns, rows] = np.array(palette, np.int8)[digits]
    for via in range(n):
        found = found[(found <= found[:, :, via, None] + found[:, None, via, :]).all(axis=(1, 2))]
    if not every_order:
        ranks, places = np.searchsorted(palette, found), len(palette) ** np.arange(len(rows))
        orders = map(np.array, permutations(range(n)))
        # Shuffled one to one, so that the kept members are not all sorted alike.
        codes = [ranks[:, o[rows], o[columns]] @ places * 2654435761 % 2**32 for o in orders]
        found = found[codes[0] == np.min(codes, axis=0)]
    return found.astype(np.int64)


@cache
def matroids(n: int) -> tuple[Family, ...]:
    """The bases of every matroid on n labelled elements, that of rank 0 included."""
    found = []
    for rank in range(n + 1):
        sets = [frozenset(each) for each in combinations(range(n), rank)]
        for taken in product((False, True), repeat=len(sets)):
            bases = frozenset(compress(sets, taken))
            if bases and _exchanges(bases):
                found.append(bases)
    return tuple(found)


def _exchanges(bases: Family) -> bool:
    return all(
        any(first - {out} | {new} in bases for new in second - first)
        for first, second in permutations(bases, 2)
        for out in first - second
    )


def groupings(n: int) -> Iterator[tuple[int, ...]]:
    """Every partition of n points, with the groups numbered as they first appear."""
    if n == 0:
        yield ()
        return
    for groups in groupings(n - 1):
        for group in range(len(set(groups)) + 1):
            yield (*groups, group)


@cache
def constraints(problem: Problem, n: int) -> tuple[Constraint, ...]:
    """Every constraint of this problem on n labelled points that allows a center."""
    if problem == "sor":
        return tuple(Cardinality(k) for k in range(1, n + 1))
    if problem == "matroid":
        return tuple(Bases(sorted(map(sorted, bases))) for bases in matroids(n) if any(bases))
    return tuple(
        Fair(groups, dict(enumerate(quotas)))
        for groups in groupings(n)
        for quotas in product(*(range(groups.count(g) + 1) for g in range(max(groups) + 1)))
        if any(quotas)
    )


class Optima:
    """The exact optimum of a small metric under many constraints at once.

    A solution sends each point to a center. The n^n ways to do so are priced once for a metric, and
    each constraint takes the cheapest whose centers it allows. Quotas are then filled at no cost.
    """

    def __init__(self, n: int, constraints: Sequence[Constraint]) -> None:
        assignments = np.array(list(product(range(n), repeat=n)))
        #: Whether [assignment, center, point] sends that point to that center.
        self._sends = assignments[:, None, :] == np.arange(n)[:, None]
        center_sets, self._set_of = np.unique(self._sends.any(axis=2), axis=0, return_inverse=True)
        centers = [np.flatnonzero(each).tolist() for each in center_sets]
        self._allowed = np.array([[c.allows(each) for each in centers] for c in constraints])

    def of(self, distances: Integers) -> list[int]:
        costs = (self._sends * distances).max(axis=2).sum(axis=1)
        cheapest = np.full(self._allowed.shape[1], costs.max())
        np.minimum.at(cheapest, self._set_of.ravel(), costs)
        optima: list[int] = np.where(self._allowed, cheapest, costs.max()).min(axis=1).tolist()
        return optima
