"""Many more points round a small hard core, placed so that it stays hard."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..model import PointMetric
from ..model._arrays import Floats, Indices
from .layouts import NORMS, spanning_tree

#: (rng, the core, its k, the core point beside which each new point lies) to the new points.
Filler = Callable[[Generator, PointMetric, int, Indices], Floats]


def hosts_for(rng: Generator, core_size: int, count: int) -> Indices:
    """All core points alike, or only some: the others are then what a sample misses."""
    crowded = rng.choice([1, core_size, int(rng.integers(1, core_size + 1))])
    return np.sort(rng.choice(rng.permutation(core_size)[:crowded], count))


def _repeats(rng: Generator, core: PointMetric, k: int, hosts: Indices) -> Floats:
    return core.points[hosts]


def _specks(rng: Generator, core: PointMetric, k: int, hosts: Indices) -> Floats:
    """Distinct points, too close to their host to change any ratio."""
    return core.points[hosts] + _scatter(rng, core, len(hosts)) * _scales(core, k)[0] / 300


def _clouds(rng: Generator, core: PointMetric, k: int, hosts: Indices) -> Floats:
    """As wide as the clusters, or a good part of the way to the next."""
    within, between = _scales(core, k)
    size = rng.choice([within, between / 8, between / 30, between / 1000])
    sizes = size * rng.choice([1, 1, 0.1], (core.n, 1))
    clouds: Floats = core.points[hosts] + _scatter(rng, core, len(hosts)) * sizes[hosts]
    return clouds


def _bridges(rng: Generator, core: PointMetric, k: int, hosts: Indices) -> Floats:
    """Evenly along the way to a neighbor, so that no gap shows where a cluster ends."""
    toward = np.arange(core.n)
    for parent, child in spanning_tree(core.matrix)[::-1]:
        toward[child], toward[0] = parent, child
    shares = np.concatenate([np.arange(1, m + 1) / (m + 1) for m in np.bincount(hosts)])
    steps = core.points[toward[hosts]] - core.points[hosts]
    bridges: Floats = core.points[hosts] + steps * shares[:, None] * rng.choice([1, 1, 0.3])
    return bridges


def _scales(core: PointMetric, k: int) -> tuple[float, float]:
    """The longest step within the k clusters of single linkage, and the shortest between them."""
    steps = sorted((core.matrix[edge] for edge in spanning_tree(core.matrix)), reverse=True)
    between = min((step for step in steps[: max(1, k - 1)] if step), default=1.0)
    return float(max(steps[k - 1 :], default=0) or between / 100), float(between)


def _scatter(rng: Generator, core: PointMetric, count: int) -> Floats:
    """Within the unit ball."""
    vectors = rng.normal(size=(count, core.points.shape[1]))
    lengths = np.linalg.norm(vectors, NORMS[core.name], axis=1, keepdims=True)
    scatter: Floats = vectors / lengths * np.sqrt(rng.random((count, 1)))
    return scatter


FILLERS: dict[str, Filler] = {
    "repeats": _repeats,
    "specks": _specks,
    "clouds": _clouds,
    "bridges": _bridges,
}
