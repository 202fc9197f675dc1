"""`fpt` behind a shortcut that research code takes with its distances.

The radii are then measured truly, so the answer is feasible, and only its cost shows the fault.
"""

import math
from collections.abc import Callable
from functools import wraps
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph

from sorverify import EffortLimitError, Instance, optimum, solve
from sorverify.model import GraphMetric, MatrixMetric, Metric, PointMetric

from .plain import Balls

Floats = NDArray[np.float64]
#: The distances that the solver believes in, or None where it takes no shortcut.
Belief = Callable[[Instance], Metric | None]


def believing(belief: Belief) -> Callable[[Instance, float], Balls]:
    @wraps(belief, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
    def solver(instance: Instance, epsilon: float) -> Balls:
        if (metric := belief(instance)) is None:
            return list(solve(instance, "fpt", epsilon))
        balls = solve(Instance(metric, instance.constraint), "fpt", epsilon).balls
        owner = np.array([metric.row(center) - radius for center, radius in balls]).argmin(axis=0)
        return [(c, instance.row(c)[owner == i].max(initial=0)) for i, (c, _) in enumerate(balls)]

    return solver


def _points(instance: Instance, name: str = "euclidean") -> Any:
    """The coordinates, if they are measured so; otherwise none."""
    is_so = getattr(instance.metric, "name", None) == name
    return instance.points if is_so else np.zeros((0, 0))


def _symmetric(matrix: Floats) -> Metric:
    matrix = np.minimum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    return MatrixMetric(matrix)


@believing
def degrees_as_a_plane(instance: Instance) -> Metric | None:
    """Takes latitude and longitude for x and y."""
    return PointMetric(x) if len(x := _points(instance, "haversine")) else None


@believing
def flat_map_near_the_poles(instance: Instance) -> Metric | None:
    """Minds the dateline, but shrinks the longitudes by the cosine of the mean latitude alone."""
    if not len(x := _points(instance, "haversine")):
        return None
    east = np.abs(x[:, 1, None] - x[:, 1]) % 360
    east = np.minimum(east, 360 - east) * np.cos(np.radians(x[:, 0].mean()))
    return _symmetric(np.hypot(x[:, 0, None] - x[:, 0], east))


@believing
def neighbor_graph(instance: Instance) -> Metric | None:
    """Takes paths in the 15-nearest-neighbor graph for the distances, if it is connected."""
    if not 16 < instance.n <= 1000:
        return None
    d, arcs = instance.distances, np.full((instance.n, instance.n), np.inf)
    rows, nearest = np.arange(instance.n)[:, None], np.argsort(d, axis=1)[:, :16]
    arcs[rows, nearest] = d[rows, nearest]
    paths = csgraph.dijkstra(csgraph.csgraph_from_dense(arcs, null_value=np.inf), directed=False)
    return _symmetric(paths) if np.isfinite(paths).all() else None


@believing
def dot_product_distances(instance: Instance) -> Metric | None:
    """Computes x² - 2xy + y², which cancels on everyday offsets such as Unix times."""
    if not 0 < len(x := _points(instance)) <= 500 or np.abs(x).max() > 2e9:
        return None
    squares = (x * x).sum(axis=1)
    return _symmetric(np.sqrt(np.maximum(squares[:, None] - 2 * x @ x.T + squares, 0)))


@believing
def float32_coordinates(instance: Instance) -> Metric | None:
    """Casts coordinates that seem small enough to float32."""
    x = _points(instance)
    return PointMetric(x.astype(np.float32)) if len(x) and 1 < np.abs(x).max() < 1e7 else None


@believing
def first_64_columns(instance: Instance) -> Metric | None:
    """Reads no more than 64 columns."""
    return PointMetric(x[:, :64]) if (x := _points(instance)).shape[1] > 64 else None


@believing
def last_parallel_edge(instance: Instance) -> Metric | None:
    """Of two edges between the same points, keeps the later one."""
    if not isinstance(graph := instance.metric, GraphMetric):
        return None
    lengths = {(min(u, v), max(u, v)): length for u, v, length in graph.edges}
    return GraphMetric([(*ends, length) for ends, length in lengths.items()], graph.n)


@believing
def merges_equal_names(instance: Instance) -> Metric | None:
    """Keeps its points in a dictionary by name."""
    if instance.labels is None or instance.n > 500:
        return None
    firsts = [instance.labels.index(label) for label in instance.labels]
    return MatrixMetric(instance.metric.block(firsts, firsts))


def two_distance_formulas(instance: Instance, epsilon: float) -> Balls:
    """Claims the optimum, but lists the radii by one formula and tests them by another."""
    if not len(x := _points(instance)) or instance.k > 1:
        if instance.n > 9:
            raise EffortLimitError("the enumeration is for up to 9 points")
        return list(optimum(instance, "brute").solution)
    listed = {0.0, *(math.dist(a, b) for a, b in combinations(x[:200].tolist(), 2))}
    reaches = [float(instance.row(center).max()) for center in range(instance.n)]
    radii = [min((r for r in listed if r >= reach), default=reach) for reach in reaches]
    return [(radii.index(min(radii)), min(radii))]
