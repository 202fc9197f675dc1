"""An example with one thing changed: a step of a climb, or bait for a solver's cache."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np

from .._generate.constraints import constraint_around, shuffled
from .._generate.layouts import NORMS
from .._generate.numbers import written_like
from .._generate.transforms import numbers_of, select
from ..model import InputError, Instance, MatrixMetric, Metric, PointMetric
from .scope import CORE_EFFORT, SMALL_POINTS, Example, Scope

_MAX_COLUMNS = 12


def echo(scope: Scope, rng: Random, example: Example) -> Iterator[Example]:
    """At most one example that a careless cache takes for this one."""
    instance, metric, epsilon = example.instance, example.instance.metric, example.epsilon
    sizes = [size for size in scope.sizes(3, CORE_EFFORT) if size.n == instance.n]
    tightest = min((size.epsilon for size in sizes if size.k == instance.k), default=epsilon)
    change = rng.choice(["epsilon", "constraint", "constraint", "norm", "order", "point"])
    if change == "epsilon" and tightest < epsilon:
        epsilon = tightest
    elif change == "norm" and isinstance(metric, PointMetric) and metric.name in NORMS:
        if scope.around is None and instance.measure != "free":
            other = rng.choice([name for name in NORMS if name != metric.name])
            instance = replace(instance, metric=PointMetric(metric.points, other))
    elif change == "order":
        instance = select(instance, shuffled(rng, range(instance.n)))
    elif change == "point" and can_climb(instance):
        instance = nudged(rng, instance)
    else:
        k = rng.choice([size.k for size in sizes if size.epsilon == epsilon] or [1])
        basis = shuffled(rng, instance.facilities)[:k]
        with suppress(InputError):
            constraint = constraint_around(rng, scope.problem, instance.n, basis)
            instance = replace(instance, constraint=constraint)
    if scope.admits(instance):
        yield Example(example.family, instance, epsilon)


def can_climb(instance: Instance) -> bool:
    """Whether a nudge keeps it a metric, and in the kind of numbers that it has."""
    metric, numbers = instance.metric, numbers_of(instance.metric)
    if not 1e-3 <= np.abs(numbers).max() < 2**40:
        return False
    if isinstance(metric, PointMetric):
        return metric.name in NORMS and metric.points.shape[1] <= _MAX_COLUMNS
    return type(metric) is MatrixMetric and metric.n > 2 and not (numbers % 1).any()


def nudged(rng: Random, instance: Instance) -> Instance:
    if rng.randint(0, 5) == 0:
        order = list(range(instance.n))
        order.insert(
            rng.choice([0, rng.randrange(instance.n)]), order.pop(rng.randrange(instance.n))
        )
        return select(instance, order)
    metric = instance.metric
    for _ in range(rng.randint(1, 2)):
        metric = _moved(rng, metric) if isinstance(metric, PointMetric) else _stretched(rng, metric)
    return replace(instance, metric=metric)


def _moved(rng: Random, metric: PointMetric) -> Metric:
    """A point moved by a share of its distance to another. Among many, its neighbors go along."""
    coarse = np.ptp(metric.points) < 100 and not (metric.points % 1).any()
    before = metric.points * (8 if coarse else 1)
    points = before.copy()
    point, other, axis = (rng.randrange(size) for size in (metric.n, *points.shape))
    row = metric.row(point)
    reach = 0 if metric.n <= SMALL_POINTS else row[rng.randrange(metric.n)] / rng.choice([2, 8])
    moving = np.flatnonzero(row <= reach) if reach else np.array([point])
    if len(moving) > 1 and rng.randint(0, 1):
        points[moving] += (points[moving] - points[point]) * rng.choice([-0.8, -0.5, 0.5])
    else:
        step = np.abs(points[point] - points[other]).max() / 2 ** rng.randint(0, 3)
        points[moving, axis] += rng.uniform(-1, 1) * (step or np.ptp(points) / 50)
    return PointMetric(written_like(points, before), metric.name)


def _stretched(rng: Random, metric: Metric) -> Metric:
    """One distance changed, as far as the triangle inequality allows."""
    matrix = metric.matrix * (8 if metric.matrix.max() < 100 else 1)
    u, v = rng.sample(range(metric.n), 2)
    from_u, from_v = np.delete(matrix[[u, v]], [u, v], axis=1)
    least, most = sorted([int(np.abs(from_u - from_v).max()), int((from_u + from_v).min())])
    matrix[u, v] = matrix[v, u] = rng.choice([least, most, rng.randint(least, most)])
    return MatrixMetric(matrix)
