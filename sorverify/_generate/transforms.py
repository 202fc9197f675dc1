"""The same instance, or part of it, in another order, at another scale or in another form."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from random import Random
from typing import Any, Unpack

import numpy as np

from ..model import (
    Constraint,
    FunctionMatroid,
    GraphMetric,
    Instance,
    MatrixMetric,
    Metric,
    PointMetric,
)
from ..model._arrays import Floats
from ..model._instance import Variant
from ..model._specs import constraint_from_spec
from .constraints import shuffled
from .numbers import EXACT_BITS, spare_bits, with_long_digits

_PER_POINT_FIELDS = ("groups", "edges", "vectors", "neighbors")
# Past float32 in both directions, yet the square of a distance stays within float64.
_EXPONENTS = (0, 0, -4, -12, -30, -60, -220, 30, 70, 150)


def select(instance: Instance, points: Sequence[int]) -> Instance:
    """These points, in this order; one may be repeated. InputError if no center is left."""
    constraint = constraint_on(instance.constraint, instance.n, points)
    if isinstance(instance.constraint, FunctionMatroid):
        constraint = as_function(constraint)
    labels = instance.labels and tuple(instance.labels[point] for point in points)
    metric, variant = metric_on(instance.metric, points), variant_on(instance, points)
    return Instance(metric, constraint, name=instance.name, labels=labels, **variant)


def variant_on(instance: Instance, points: Sequence[int]) -> Variant:
    """Point i of the result plays the part of `points[i]`."""
    if not (variant := instance.variant):
        return variant
    if instance.colors is not None and isinstance(instance.outliers, dict):
        variant["colors"] = colors = [instance.colors[point] for point in points]
        variant["outliers"] = {c: z for c, z in instance.outliers.items() if c in colors}
    variant["facilities"] = np.flatnonzero(instance.facilities.mask[list(points)]).tolist()
    variant["clients"] = np.flatnonzero(instance.clients.mask[list(points)]).tolist()
    return variant


def with_variant(instance: Instance, **variant: Unpack[Variant]) -> Instance:
    changes: dict[str, Any] = dict(variant)
    return replace(instance, **changes) if changes else instance


def in_any_order(rng: Random, instance: Instance) -> Instance:
    return select(instance, shuffled(rng, range(instance.n)))


def metric_on(metric: Metric, points: Sequence[int]) -> Metric:
    if isinstance(metric, PointMetric):
        return PointMetric(metric.points[list(points)], metric.name)
    return MatrixMetric(metric.block(points, points))


def constraint_on(constraint: Constraint, n: int, points: Sequence[int]) -> Constraint:
    """Point i of the result plays the part of `points[i]`."""
    spec = constraint.to_spec(n)
    if "groups" in spec:
        spec |= _counts_on(spec, points)
    for field in spec.keys() & _PER_POINT_FIELDS:
        spec[field] = [spec[field][point] for point in points]
    if "sets" in spec:
        sets = map(set, spec["sets"])
        spec["sets"] = [[i for i, point in enumerate(points) if point in each] for each in sets]
    if "bases" in spec:
        rank = len(constraint.greedy(points, n))
        spec["bases"] = [
            subset
            for subset in combinations(range(len(points)), rank)
            if len(parts := {points[i] for i in subset}) == rank and constraint.allows(list(parts))
        ]
    return constraint_from_spec(spec)


def _counts_on(spec: dict[str, Any], points: Sequence[int]) -> dict[str, dict[str, int]]:
    """No quota may be above its group's new size, and copies must not raise the rank."""
    field = "quotas" if spec["type"] == "fair" else "capacities"
    before = Counter(map(str, spec["groups"]))
    after = Counter(str(spec["groups"][point]) for point in points)
    counts = {
        group: count if after[group] == before[group] else min(count, before[group], after[group])
        for group, count in spec[field].items()
        if after[group] or not before[group]
    }
    return {field: counts}


def as_function(constraint: Constraint) -> FunctionMatroid:
    """The same matroid, with nothing to see but its independence test."""
    return FunctionMatroid(partial(_allows, constraint))


def _allows(constraint: Constraint, centers: frozenset[int]) -> bool:
    return constraint.allows(sorted(centers))


def numbers_of(metric: Metric) -> Floats:
    """The coordinates, the lengths of the edges, or else the distances."""
    if isinstance(metric, GraphMetric):
        return np.array([length for _, _, length in metric.edges] or [0.0])
    return metric.points if isinstance(metric, PointMetric) else metric.matrix


def with_numbers(metric: Metric, numbers: Floats) -> Metric:
    if isinstance(metric, GraphMetric):
        edges = zip(metric.edges, numbers.tolist(), strict=False)
        return GraphMetric([(u, v, length) for (u, v, _), length in edges], metric.n)
    if isinstance(metric, PointMetric):
        return PointMetric(numbers, metric.name)
    return MatrixMetric(numbers)


def disguised(rng: Random, metric: Metric) -> Metric:
    """Every distance times one factor, without rounding: a ratio stays what it was."""
    for disguise in (_tilted, _with_long_digits, _far_from_the_origin):
        if rng.randint(0, 3) == 3:
            metric = disguise(metric)
    exponent = rng.choice(_EXPONENTS)
    return with_numbers(metric, np.ldexp(numbers_of(metric), exponent)) if exponent else metric


def _is_exact(metric: Metric) -> bool:
    """Whether a distance is a plain sum or difference of the numbers, and not a square root."""
    if not isinstance(metric, PointMetric) or metric.name in ("manhattan", "chebyshev"):
        return True
    return metric.name == "euclidean" and metric.points.shape[1] == 1


def _spare_bits(metric: Metric) -> int:
    """By how many bits the numbers can grow with every distance still exact."""
    numbers = numbers_of(metric)
    if not _is_exact(metric) or (numbers % 1).any():
        return 0
    return spare_bits(numbers, _axes(metric))


def _axes(metric: Metric) -> int:
    return 1 if metric.points is None else metric.points.shape[1]


def _tilted(metric: Metric) -> Metric:
    """A line laid along (3, 4), so that its distances are whole but differ between norms."""
    on_a_line = isinstance(metric, PointMetric) and metric.points.shape[1] == 1
    if not on_a_line or _spare_bits(metric) < EXACT_BITS // 2:
        return metric
    return with_numbers(metric, numbers_of(metric) * [3, 4])


def _with_long_digits(metric: Metric) -> Metric:
    if _spare_bits(metric) < 2:
        return metric
    return with_numbers(metric, with_long_digits(numbers_of(metric), _axes(metric)))


def _far_from_the_origin(metric: Metric) -> Metric:
    if not isinstance(metric, PointMetric) or (metric.points % 1).any():
        return metric
    return with_numbers(metric, metric.points - (2**31 + 1))
