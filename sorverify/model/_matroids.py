"""Matroids given by a combinatorial structure or by an independence function."""

import copy
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from math import comb
from typing import Any

from ._arrays import as_list
from ._axioms import exchange_violation
from ._constraints import Constraint, labels, require_one_per_point
from ._errors import EffortLimitError, InputError
from ._limits import MAX_BASES
from ._numbers import whole_number


class Laminar(Constraint):
    """At most a set's capacity from each of some nested or disjoint sets. Other points are free."""

    def __init__(self, sets: Iterable[Iterable[int]], capacities: Iterable[int]) -> None:
        self.sets = _point_sets(sets, "sets")
        self.capacities = tuple(
            whole_number(count, f"capacities[{i}]")
            for i, count in enumerate(as_list(capacities, "capacities"))
        )
        if len(self.capacities) != len(self.sets):
            raise InputError(f"capacities: {len(self.capacities)} counts for {len(self.sets)} sets")
        self._containing: dict[int, list[int]] = {}
        for index in sorted(range(len(self.sets)), key=lambda i: -len(self.sets[i])):
            chains = [self._containing.setdefault(point, []) for point in self.sets[index]]
            for other in {chain[-1] for chain in chains if chain}:
                if not self.sets[index] <= self.sets[other]:
                    raise InputError(
                        f"sets[{index}]: overlaps sets[{other}] without being nested in it, "
                        "so the family is not laminar"
                    )
            for chain in chains:
                chain.append(index)

    def allows(self, centers: Sequence[int]) -> bool:
        used: dict[int, int] = {}
        for center in centers:
            for index in self._containing.get(center, ()):
                used[index] = used.get(index, 0) + 1
        return all(count <= self.capacities[index] for index, count in used.items())

    def validate(self, n: int) -> None:
        _require_points_below(n, self.sets, "sets")

    def to_spec(self, n: int) -> dict[str, Any]:
        sets = [sorted(members) for members in self.sets]
        return {"type": "laminar", "sets": sets, "capacities": list(self.capacities)}


class Graphic(Constraint):
    """Each point is an edge of a multigraph, and the centers form a forest."""

    def __init__(self, edges: Iterable[Iterable[Hashable]]) -> None:
        self.edges = _numbered_lists(edges, "edges")
        for index, edge in enumerate(self.edges):
            if len(edge) != 2:
                raise InputError(f"edges[{index}]: expected [u, v], got {len(edge)} values")

    def allows(self, centers: Sequence[int]) -> bool:
        parent: dict[int, int] = {}
        for center in centers:
            u, v = self.edges[center]
            while u in parent:
                u = parent[u]
            while v in parent:
                v = parent[v]
            if u == v:
                return False
            parent[u] = v
        return True

    def validate(self, n: int) -> None:
        require_one_per_point("edges", len(self.edges), n)

    def to_spec(self, n: int) -> dict[str, Any]:
        return {"type": "graphic", "edges": [list(edge) for edge in self.edges]}


class Transversal(Constraint):
    """The centers can be matched to distinct neighbors."""

    def __init__(self, neighbors: Iterable[Iterable[Hashable]]) -> None:
        self.neighbors = _numbered_lists(neighbors, "neighbors")

    def allows(self, centers: Sequence[int]) -> bool:
        owner: dict[int, int] = {}
        return all(self._augment(center, owner) for center in centers)

    def _augment(self, center: int, owner: dict[int, int]) -> bool:
        # Breadth first, over "this neighbor is taken by the owner of that one" (None: by `center`).
        freed_for: dict[int, int | None] = dict.fromkeys(self.neighbors[center])
        queue = list(freed_for)
        for neighbor in queue:
            if neighbor not in owner:
                while (previous := freed_for[neighbor]) is not None:
                    owner[neighbor], neighbor = owner[previous], previous
                owner[neighbor] = center
                return True
            for other in self.neighbors[owner[neighbor]]:
                if other not in freed_for:
                    freed_for[other] = neighbor
                    queue.append(other)
        return False

    def validate(self, n: int) -> None:
        require_one_per_point("neighbors", len(self.neighbors), n)

    def to_spec(self, n: int) -> dict[str, Any]:
        return {"type": "transversal", "neighbors": [list(each) for each in self.neighbors]}


class Bases(Constraint):
    """A matroid listed by its bases, which must satisfy the exchange axiom."""

    def __init__(self, bases: Iterable[Iterable[int]]) -> None:
        listed = as_list(bases, "bases")
        if not 0 < len(listed) <= MAX_BASES:
            raise InputError(f"bases: expected 1 to {MAX_BASES:,} bases, got {len(listed):,}")
        self.bases = _point_sets(listed, "bases")
        for index, basis in enumerate(self.bases):
            if len(basis) != len(self.bases[0]):
                raise InputError(f"bases[{index}]: not the size of bases[0], so not a matroid")
        # Bit i of a point's entry says that basis i holds the point.
        self._holding: dict[int, int] = {}
        for index, basis in enumerate(self.bases):
            for point in basis:
                self._holding[point] = self._holding.get(point, 0) | 1 << index
        if violation := exchange_violation(self.bases, self._holding):
            raise InputError(f"bases: not a matroid: {violation}")

    def allows(self, centers: Sequence[int]) -> bool:
        common = -1
        for center in centers:
            common &= self._holding.get(center, 0)
        return common != 0

    def validate(self, n: int) -> None:
        _require_points_below(n, self.bases, "bases")

    def to_spec(self, n: int) -> dict[str, Any]:
        return {"type": "bases", "bases": [sorted(basis) for basis in self.bases]}


class FunctionMatroid(Constraint):
    """A matroid from any function of a frozenset of points.

    The axioms are checked on up to 12 points, and spot-checked beyond.
    """

    _foreign = True

    def __init__(self, is_independent: Callable[[frozenset[int]], object]) -> None:
        self._function = is_independent

    def allows(self, centers: Sequence[int]) -> bool:
        return bool(self._function(frozenset(centers)))

    def validate(self, n: int) -> None:
        """Any n will do. The instance checks the axioms."""

    def __deepcopy__(self, memo: object) -> "FunctionMatroid":
        # The function may hold what cannot be copied, or count its own calls.
        return copy.copy(self)

    def to_spec(self, n: int) -> dict[str, Any]:
        rank = self.rank(n)
        if comb(n, rank) > MAX_BASES:
            raise EffortLimitError(
                f"an independence function is stored as its bases, and rank {rank} on {n} points "
                f"may have more than {MAX_BASES:,}"
            )
        bases = [list(each) for each in combinations(range(n), rank) if self.allows(each)]
        return {"type": "bases", "bases": bases}


def _point_sets(sets: object, field: str) -> tuple[frozenset[int], ...]:
    result = []
    for index, members in enumerate(as_list(sets, field)):
        place = f"{field}[{index}]"
        points = [whole_number(p, f"{place}[{j}]") for j, p in enumerate(as_list(members, place))]
        if len(set(points)) < len(points):
            raise InputError(f"{place}: a point is listed twice")
        result.append(frozenset(points))
    return tuple(result)


def _numbered_lists(lists: object, field: str) -> tuple[tuple[int, ...], ...]:
    """Lists of any names, with the names replaced by numbers in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return tuple(
        tuple(numbers.setdefault(name, len(numbers)) for name in labels(names, f"{field}[{i}]"))
        for i, names in enumerate(as_list(lists, field))
    )


def _require_points_below(n: int, sets: Sequence[frozenset[int]], field: str) -> None:
    for index, members in enumerate(sets):
        if members and max(members) >= n:
            raise InputError(f"{field}[{index}]: point {max(members)} is outside 0..{n - 1}")
