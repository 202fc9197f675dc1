"""The same structure in more columns, and in any of them."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..model import Metric, PointMetric
from ..model._arrays import Floats, Indices

#: The norms, each with its order.
NORMS = {"euclidean": 2.0, "manhattan": 1.0, "chebyshev": np.inf}
#: (rng, the structure, how many columns, the norm to be used) to coordinates.
Layout = Callable[[Generator, PointMetric, int, str], Floats]


def as_coordinates(metric: Metric) -> PointMetric:
    """Any metric is the Chebyshev distance between the rows of its matrix (Fréchet)."""
    return metric if isinstance(metric, PointMetric) else PointMetric(metric.matrix, "chebyshev")


def spanning_tree(distances: Floats) -> list[tuple[int, int]]:
    """The edges (parent, child) of a lightest tree, parents first. Unlike scipy's, 0 is an edge."""
    parent, reach = np.zeros(len(distances), dtype=np.intp), distances[0].copy()
    outside, edges = np.arange(len(distances)) > 0, []
    for _ in range(len(distances) - 1):
        child = int(np.where(outside, reach, np.inf).argmin())
        edges.append((int(parent[child]), child))
        outside[child] = False
        parent[distances[child] < reach] = child
        reach = np.minimum(reach, distances[child])
    return edges


def finest_gap(points: Floats) -> float:
    """About the least distance that matters: the median of many points, the least of a few."""
    sample = points[:: -(-len(points) // 48)]
    gaps = np.abs(sample[:, None] - sample).max(axis=2)
    nearest = np.where(gaps > 0, gaps, np.inf).min(axis=1)
    gap = float(nearest.min() if len(points) <= 48 else np.quantile(nearest, 0.2, method="lower"))
    return gap if gap < np.inf else 1.0


def unit_vectors(rng: Generator, count: int, columns: int, norm: str) -> Floats:
    """Oblique directions, on which the norms disagree the most."""
    vectors = rng.choice([-1.0, 1.0], (count, columns)) * rng.uniform(0.6, 1, (count, columns))
    units: Floats = vectors / np.linalg.norm(vectors, NORMS[norm], axis=1, keepdims=True)
    return units


def _first(rng: Generator, core: PointMetric, columns: int, norm: str) -> Floats:
    spare = max(0, columns - core.points.shape[1])
    constants = rng.integers(0, 10, spare) * rng.integers(2)
    return np.hstack([core.points, np.tile(constants, (core.n, 1))])


def _last(rng: Generator, core: PointMetric, columns: int, norm: str) -> Floats:
    return _first(rng, core, columns, norm)[:, ::-1]


def _noisy(rng: Generator, core: PointMetric, columns: int, norm: str) -> Floats:
    """In a few columns anywhere. The others hold noise, which standardizing would blow up."""
    spare = max(1, columns - core.points.shape[1])
    size = finest_gap(core.points) * rng.choice([0.1, 0.5, 2])
    noise = rng.uniform(-size, size, (core.n, spare)) / spare ** (1 / NORMS[norm])
    return rng.permutation(np.hstack([core.points, noise]), axis=1)


def _oblique(rng: Generator, core: PointMetric, columns: int, norm: str) -> Floats:
    axes = core.points.shape[1]
    if norm == "euclidean" and 1 < axes <= columns:
        turn: Floats = np.linalg.qr(rng.normal(size=(columns, axes)))[0].T
        return core.points @ turn
    return core.points @ unit_vectors(rng, axes, columns, norm)


def _branching(rng: Generator, core: PointMetric, columns: int, norm: str) -> Floats:
    """Each edge of a spanning tree keeps its length, in a direction of its own.

    Some run along one column and some across all, so that a projection, a choice of columns or
    another norm takes far clusters for near ones.
    """
    directions, tree = unit_vectors(rng, core.n, columns, norm), spanning_tree(core.matrix)
    along = np.flatnonzero(rng.random(core.n) < rng.choice([0.5, 1]))
    if rng.random() < 0.5:
        along = _most_misleading(rng, core, tree, norm)
    directions[along] = 0
    turns = np.resize(rng.permutation(columns), len(along))
    directions[along, turns] = rng.choice([-1, 1], len(along))
    points = np.zeros((core.n, columns))
    for parent, child in tree:
        points[child] = points[parent] + core.matrix[parent, child] * directions[child]
    return points


def _most_misleading(
    rng: Generator, core: PointMetric, tree: list[tuple[int, int]], norm: str
) -> Indices:
    """The edges to lay along one column, so that in another norm the shortest is the longest."""
    lengths = {child: core.matrix[parent, child] for parent, child in tree}
    least = min(filter(None, lengths.values()), default=0)
    # An oblique step grows in a norm of lower order, and shrinks in one of higher order.
    grows = norm == "chebyshev" or (norm == "euclidean" and bool(rng.integers(2)))
    return np.array([c for c, length in lengths.items() if (length > least) == grows], np.intp)


LAYOUTS: dict[str, Layout] = {
    "first": _first,
    "last": _last,
    "noisy": _noisy,
    "oblique": _oblique,
    "branching": _branching,
}
