"""Coordinates as each kind of metric that an instance can hold."""

import numpy as np
from numpy.random import Generator

from ..model import GraphMetric, Metric, PointMetric
from ..model._arrays import Floats
from ..model._kernels import KERNELS
from .layouts import NORMS, spanning_tree
from .numbers import decimals_of, within

TSPLIB = tuple(name for name, kernel in KERNELS.items() if kernel.integral)
_MAX_COMPLETE_POINTS = 16


def name_of_metric(metric: Metric) -> str:
    """A kernel's name, `graph` or `matrix`."""
    if isinstance(metric, PointMetric):
        return metric.name
    return "graph" if isinstance(metric, GraphMetric) else "matrix"


def norm_under(metric: str, own: str) -> str:
    """The norm in which to lay out the points for this metric."""
    if metric in ("matrix", "graph"):
        return own
    nearest = {"tsplib-man": "manhattan", "tsplib-max": "chebyshev", "tsplib-xray1": "chebyshev"}
    return metric if metric in NORMS else nearest.get(metric, "euclidean")


def as_tsplib(rng: Generator, whole: Floats, name: str) -> Metric:
    """Its rounded distances may break the triangle inequality."""
    if name == "tsplib-geo":
        degrees, minutes = np.divmod(within(whole, 4000), 60)
        return PointMetric(np.round(degrees + minutes / 100, 2), name)
    if name == "tsplib-xray1":
        return PointMetric(within(whole, 17_000) / 100, name)
    fractional = name in ("tsplib-ceil", "tsplib-att") and rng.integers(2)
    return PointMetric(within(whole, 10**6) / (10 if fractional else 1), name)


def tabulated(metric: PointMetric) -> Floats:
    """Sums of decimals are written as decimals, as in a table of distances."""
    adds_up = metric.name != "euclidean" or metric.points.shape[1] == 1
    decimals = decimals_of(metric.points) if adds_up else None
    return np.round(metric.matrix, decimals) if decimals else metric.matrix


def as_graph(rng: Generator, distances: Floats) -> GraphMetric:
    """Few points keep their distances, and many are joined to their nearest.

    Edges run either way. Some are loops, have length 0, or repeat a pair at a greater length.
    """
    n = len(distances)
    if n <= _MAX_COMPLETE_POINTS:
        legs = np.where(distances > 0, distances, np.inf)
        needed = np.triu(distances < (legs[:, None] + legs).min(axis=2), 1)
        ends = [(int(u), int(v)) for u, v in np.argwhere(needed)]
    else:
        nearest = np.argsort(distances, axis=1, kind="stable")[:, 2].tolist()
        ends = [*spanning_tree(distances), *enumerate(nearest)]
    pairs = sorted({(min(u, v), max(u, v)) for u, v in ends})
    edges = [(u, v, float(distances[u, v])) for u, v in pairs]
    if rng.integers(2):
        longest = float(distances.max())
        edges += [(u, v, d + longest) for u, v, d in edges if rng.integers(2)] + [(0, 0, longest)]
    edges = [(v, u, d) if rng.integers(2) else (u, v, d) for u, v, d in edges]
    return GraphMetric([edges[i] for i in rng.permutation(len(edges))], n)
