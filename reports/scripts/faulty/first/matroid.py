"""Faulty solvers for MatSoR."""

import networkx as nx
import numpy as np

from sorverify import Graphic, Instance, Laminar, Linear, Transversal
from sorverify.model import Constraint, FunctionMatroid

from .common import Balls, approximate, grow


def _under(instance: Instance, constraint: Constraint, epsilon: float) -> Balls:
    return approximate(Instance(instance.metric, constraint), epsilon)


def floating_point_rank(instance: Instance, epsilon: float) -> Balls:
    """Tests rational vectors with matrix_rank, which calls ill-conditioned ones dependent."""
    matroid = instance.constraint
    if not isinstance(matroid, Linear) or matroid.field:
        return approximate(instance, epsilon)
    vectors = np.array(matroid.vectors, dtype=float)

    def independent(points: frozenset[int]) -> bool:
        return not points or int(np.linalg.matrix_rank(vectors[sorted(points)])) == len(points)

    return _under(instance, FunctionMatroid(independent), epsilon)


def field_ignored(instance: Instance, epsilon: float) -> Balls:
    """Eliminates over the rationals even if the vectors are over a prime field."""
    matroid = instance.constraint
    if not isinstance(matroid, Linear):
        return approximate(instance, epsilon)
    return _under(instance, Linear(matroid.vectors), epsilon)


def parallel_edges_excluded(instance: Instance, epsilon: float) -> Balls:
    """Loads a graphic matroid into a simple Graph, so only the last parallel edge is a center."""
    matroid = instance.constraint
    if not isinstance(matroid, Graphic):
        return approximate(instance, epsilon)
    graph: nx.Graph[int] = nx.Graph()
    for point, (u, v) in enumerate(matroid.edges):
        graph.add_edge(u, v, point=point)
    ends = {data["point"]: (u, v) for u, v, data in graph.edges(data=True)}
    return _under(instance, Graphic([ends.get(p, (0, 0)) for p in range(instance.n)]), epsilon)


def two_level_hierarchy(instance: Instance, epsilon: float) -> Balls:
    """Enforces only the innermost and the outermost laminar set of each point."""
    matroid = instance.constraint
    if not isinstance(matroid, Laminar):
        return approximate(instance, epsilon)
    limits: dict[frozenset[int], int] = {}
    for members, capacity in zip(matroid.sets, matroid.capacities, strict=False):
        limits[members] = min(capacity, limits.get(members, capacity))
    kept: dict[frozenset[int], int] = {}
    for point in range(instance.n):
        chain = sorted((members for members in limits if point in members), key=len)
        kept.update({members: limits[members] for members in chain[:1] + chain[-1:]})
    return _under(instance, Laminar(map(sorted, kept), list(kept.values())), epsilon)


def one_step_augmentation(instance: Instance, epsilon: float) -> Balls:
    """Seats transversal centers by moving at most one other, and gives up those left standing."""
    balls = approximate(instance, epsilon)
    matroid = instance.constraint
    if not isinstance(matroid, Transversal):
        return balls
    neighbors = matroid.neighbors
    owner: dict[int, int] = {}

    def seat(center: int) -> bool:
        for slot in neighbors[center]:
            if slot not in owner:
                owner[slot] = center
                return True
        for slot in neighbors[center]:
            for other in neighbors[owner[slot]]:
                if other not in owner:
                    owner[other], owner[slot] = owner[slot], center
                    return True
        return False

    return grow(instance, [ball for ball in sorted(balls) if seat(ball[0])])


def machine_word_bitsets(instance: Instance, epsilon: float) -> Balls:
    """Prunes redundant balls with numpy bitsets, which have no bits for points past the 64th."""
    bits = 1 << np.arange(instance.n)
    kept: Balls = []
    covered = 0
    for center, radius in sorted(approximate(instance, epsilon), key=lambda ball: -ball[1]):
        mask = int(np.bitwise_or.reduce(bits[instance.row(center) <= radius]))
        if mask & ~covered:
            kept.append((center, radius))
            covered |= mask
    return kept
