"""Faulty solvers for MatSoR. Each has one mistake."""

import numpy as np

from sorverify import FunctionMatroid, Graphic, Instance, Laminar, Linear, Transversal

from .common import Balls, sound, under


def floating_point_rank(instance: Instance, epsilon: float) -> Balls:
    """Tests rational vectors by numerical rank, which calls ill-conditioned ones dependent."""
    matroid = instance.constraint
    if not isinstance(matroid, Linear) or matroid.field:
        return sound(instance, epsilon)
    vectors = np.array(matroid.vectors, dtype=np.float64)

    def independent(centers: frozenset[int]) -> bool:
        return not centers or int(np.linalg.matrix_rank(vectors[sorted(centers)])) == len(centers)

    return under(instance, FunctionMatroid(independent), epsilon)


def field_ignored(instance: Instance, epsilon: float) -> Balls:
    """Eliminates over the rationals even where the vectors are over a prime field."""
    matroid = instance.constraint
    if not isinstance(matroid, Linear):
        return sound(instance, epsilon)
    return under(instance, Linear(matroid.vectors), epsilon)


def unsigned_incidence(instance: Instance, epsilon: float) -> Balls:
    """Represents a graph by its unoriented incidence matrix, in which odd cycles have full rank."""
    matroid = instance.constraint
    if not isinstance(matroid, Graphic):
        return sound(instance, epsilon)
    nodes = range(1 + max(map(max, matroid.edges)))
    vectors = [[int(u != v and node in (u, v)) for node in nodes] for u, v in matroid.edges]
    return under(instance, Linear(vectors), epsilon)


def two_level_hierarchy(instance: Instance, epsilon: float) -> Balls:
    """Charges a center to its innermost and outermost laminar sets, and skips those between."""
    matroid = instance.constraint
    if not isinstance(matroid, Laminar):
        return sound(instance, epsilon)
    limits: dict[frozenset[int], int] = {}
    for members, capacity in zip(matroid.sets, matroid.capacities, strict=True):
        limits[members] = min(capacity, limits.get(members, capacity))
    charged: dict[frozenset[int], list[int]] = {}
    for point in range(instance.n):
        chain = sorted((members for members in limits if point in members), key=len)
        for members in dict.fromkeys(chain[:1] + chain[-1:]):
            charged.setdefault(members, []).append(point)
    return under(instance, Laminar(list(charged.values()), [limits[s] for s in charged]), epsilon)


def fixed_degree_adjacency(instance: Instance, epsilon: float) -> Balls:
    """Packs transversal neighbors into rows of 8 slots, and silently drops the rest."""
    matroid = instance.constraint
    if not isinstance(matroid, Transversal):
        return sound(instance, epsilon)
    rows = [sorted(set(neighbors))[:8] for neighbors in matroid.neighbors]
    return under(instance, Transversal(rows), epsilon)


def ambiguous_cache_key(instance: Instance, epsilon: float) -> Balls:
    """Caches independence under indices joined with no separator, so {1, 2} reads as {12}."""
    cache: dict[str, bool] = {}

    def independent(centers: frozenset[int]) -> bool:
        key = "".join(map(str, sorted(centers)))
        if key not in cache:
            cache[key] = instance.is_independent(centers)
        return cache[key]

    return under(instance, FunctionMatroid(independent), epsilon)
