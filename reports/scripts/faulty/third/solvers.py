"""Faulty solvers for the plain sum of radii."""

import numpy as np

from sorverify import Instance
from sorverify.model import Cardinality, MatrixMetric, PointMetric

from .common import (
    Balls,
    cost,
    measured,
    require_at_most,
    solved,
    solved_on,
    solved_through,
    unit_coordinates,
)
from .exact import Matrix, optimal
from .guessing import guessed, pivots_as_centers

SAMPLE_SIZE = 256
EXPLAINED_VARIANCE = 0.99


def tries_only_descending_radii(instance: Instance, epsilon: float) -> Balls:
    """Hands the sorted radius profile to the pivots in that order only, and not in every order."""
    return guessed(instance, epsilon, pivots_as_centers(descending=True))


def reassigns_to_nearest_center(instance: Instance, epsilon: float) -> Balls:
    """Ends by moving each point to its nearest center, as in k-center, which can grow the radii."""
    centers = [center for center, _ in guessed(instance, epsilon, pivots_as_centers())]
    nearest = np.array([instance.row(center) for center in centers]).argmin(axis=0)
    return measured(instance, centers, nearest)


def stops_when_a_ball_gains_nothing(instance: Instance, epsilon: float) -> Balls:
    """Solves for 1, 2, ... balls, and stops at the first count that does not lower the cost."""
    if instance.k == instance.n:
        return [(point, 0.0) for point in range(instance.n)]
    best = solved(Instance(instance.metric, Cardinality(1)), epsilon)
    for count in range(2, instance.k + 1):
        require_at_most(30, count, "centers")
        balls = solved(Instance(instance.metric, Cardinality(count)), epsilon)
        if cost(balls) >= cost(best):
            break
        best = balls
    return best


def fits_on_a_uniform_sample(instance: Instance, epsilon: float) -> Balls:
    """Clusters a uniform sample and grows its balls over the rest, so rare far points get none."""
    kept = np.sort(np.random.default_rng(0).permutation(instance.n)[:SAMPLE_SIZE])
    return solved_on(instance, kept, instance.constraint, epsilon)


def drops_minor_principal_components(instance: Instance, epsilon: float) -> Balls:
    """Clusters on the components that explain 99% of the variance, as if distances were kept."""
    points = unit_coordinates(instance)
    if points is None:
        return solved(instance, epsilon)
    centered = points - points.mean(axis=0)
    _, values, axes = np.linalg.svd(centered, full_matrices=False)
    variance = np.cumsum(values**2)
    count = int(np.searchsorted(variance, EXPLAINED_VARIANCE * variance[-1])) + 1
    if count >= len(values):
        return solved(instance, epsilon)
    scores = np.column_stack([(centered * axis).sum(axis=1) for axis in axes[:count]])
    return solved_through(instance, Instance(PointMetric(scores), instance.constraint), epsilon)


def expands_the_squared_distance(instance: Instance, epsilon: float) -> Balls:
    """Clusters on |x|^2 + |y|^2 - 2xy without centering, which cancels far from the origin."""
    points = unit_coordinates(instance)
    if points is None:
        return solved(instance, epsilon)
    require_at_most(3000, instance.n, "points")
    gram = np.zeros((instance.n, instance.n))
    for column in points.T:
        gram += np.outer(column, column)
    squares = np.add.outer(gram.diagonal(), gram.diagonal()) - 2 * gram
    metric = MatrixMetric(np.sqrt(np.maximum(squares, 0.0)))
    return solved_through(instance, Instance(metric, instance.constraint), epsilon)


def reads_zero_as_no_edge(instance: Instance, epsilon: float) -> Balls:
    """Closes a matrix under shortest paths with 0 read as no edge, which parts equal points."""
    if instance.points is not None or not instance.distances.any():
        return solved(instance, epsilon)
    require_at_most(600, instance.n, "points")
    paths = np.where(instance.distances > 0, instance.distances, np.inf)
    np.fill_diagonal(paths, 0.0)
    for via in range(instance.n):
        paths = np.minimum(paths, np.add.outer(paths[via], paths[via]))
    metric = MatrixMetric(np.minimum(paths, instance.distances.max()))
    return solved_through(instance, Instance(metric, instance.constraint), epsilon)


def separation(distances: Matrix, uncovered: int, balls: int) -> int:
    """The least distance among one more far-apart point than there are balls."""
    points = [point for point in range(len(distances)) if uncovered >> point & 1]
    gaps = [distances[points[0]][point] for point in points]
    for _ in range(balls - 1):
        row = distances[points[gaps.index(max(gaps))]]
        gaps = [min(gap, row[point]) for gap, point in zip(gaps, points, strict=True)]
    return max(gaps)


def prunes_by_the_unhalved_separation(instance: Instance, epsilon: float) -> Balls:
    """Bounds the cost to come by the farthest-first separation, where only half of it is valid."""
    return optimal(instance, bound=separation)
