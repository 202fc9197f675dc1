"""Instances on the same points that a person can read more easily. None need have the fault."""

import hashlib
import json
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._generate.layouts import NORMS
from .._generate.transforms import as_function, numbers_of, with_numbers
from .._io.documents.instances import instance_to_json
from ..model import (
    Cardinality,
    Constraint,
    FunctionMatroid,
    GraphMetric,
    InputError,
    Instance,
    MatrixMetric,
    Metric,
    Partition,
    PointMetric,
    Uniform,
)
from ..model._arrays import Floats
from ..model._specs import constraint_from_spec
from .scope import SMALL_POINTS

_ROUND_SIZES = (1, 2, 3, 4, 6, 10, 20, 100, 1000, 10**4, 10**6)
_POWERS_OF_TEN = (1e-1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 1e3, 1e6, 1e9, 1e12, 1e18)
_OFFSETS = (1e2, 1e4, 1e5, 9e5, 1e7, 1e8, 1e9, 1e12)
_MAX_NUMBERS_ONE_BY_ONE = 40


class Difficulty(NamedTuple):
    """How hard an instance is to read, the gravest first."""

    is_opaque: bool
    has_large_numbers: bool
    has_fractions: bool
    centers_and_outliers: int
    written_length: int
    total: float
    #: Only to tell equally hard ones apart.
    digest: bytes

    def __ge__(self, other: tuple[object, ...]) -> bool:
        return self[:-1] >= other[:-1]


def difficulty(instance: Instance) -> Difficulty:
    text, sizes = json.dumps(instance_to_json(instance)), np.abs(numbers_of(instance.metric))
    return Difficulty(
        isinstance(instance.constraint, FunctionMatroid),
        bool(sizes.max() > 10**6),
        bool((sizes % 1).any()),
        getattr(instance.constraint, "k", instance.k) + instance.z,
        len(text),
        float(sizes.sum()),
        hashlib.sha256(text.encode()).digest(),
    )


def simpler(instance: Instance) -> Iterator[Instance]:
    yield replace(instance, name="", labels=None)
    yield from (replace(instance, outliers=fewer) for fewer in _fewer_outliers(instance.outliers))
    for field, makers in (("constraint", _constraints(instance)), ("metric", _metrics(instance))):
        for make in makers:
            with suppress(InputError):
                yield replace(instance, **{field: make()})  # type: ignore[arg-type]


def _fewer_outliers(outliers: int | dict[Hashable, int]) -> list[int | dict[Hashable, int]]:
    if isinstance(outliers, int):
        return list(range(outliers))
    return [outliers | {color: count - 1} for color, count in outliers.items() if count]


def _constraints(instance: Instance) -> Iterator[Callable[[], Constraint]]:
    constraint, n = instance.constraint, instance.n
    if isinstance(constraint, Cardinality):
        yield from (partial(type(constraint), k) for k in range(1, constraint.k))
        return
    if instance.problem == "matroid":
        yield from (partial(Uniform, k) for k in {1, instance.k})
        if n <= SMALL_POINTS:
            yield partial(constraint_from_spec, as_function(constraint).to_spec(n))
    if isinstance(constraint, Partition):
        groups, counts, build = constraint.groups, constraint.capacities, type(constraint)
        yield partial(build, [0] * n, {0: instance.k})
        # All groups without a center become one.
        number = {g: i for i, g in enumerate(dict.fromkeys(g for g in groups if counts[g]))}
        plain = [number.get(group, len(number)) for group in groups]
        yield partial(build, plain, {p: counts[g] for p, g in zip(plain, groups, strict=True)})
        yield partial(build, groups, {g: count for g, count in counts.items() if g in groups})
        yield from (partial(build, groups, counts | {g: counts[g] - 1}) for g in number)


def _metrics(instance: Instance) -> Iterator[Callable[[], Metric]]:
    metric = instance.metric
    if isinstance(metric, PointMetric):
        yield from (
            partial(PointMetric, part, metric.name) for part in _fewer_columns(metric.points)
        )
        yield partial(PointMetric, metric.points)
    if metric.points is None or metric.points.shape[1] > 1:
        # On a line, each point as far from a remote one as it was.
        yield partial(PointMetric, metric.row(int(metric.row(0).argmax())))
    has_formula = isinstance(metric, PointMetric) and metric.name not in NORMS
    if isinstance(metric, GraphMetric) or (has_formula and metric.n <= SMALL_POINTS):
        yield partial(MatrixMetric, metric.matrix)
    if isinstance(metric, GraphMetric) and len(edges := metric.edges) <= _MAX_NUMBERS_ONE_BY_ONE:
        yield from (
            partial(GraphMetric, edges[:i] + edges[i + 1 :], metric.n) for i in range(len(edges))
        )
    rounder = _rounder(numbers_of(metric), metric.points is not None)
    yield from (partial(with_numbers, metric, numbers + 0.0) for numbers in rounder)


def _fewer_columns(points: Floats) -> Iterator[Floats]:
    spans, columns = np.ptp(points, axis=0), points.shape[1]
    yield from (points[:, np.sort(np.argsort(-spans)[:count])] for count in (1, 2, columns // 2))
    size = columns
    while (size := size // 2) and size * 8 >= columns:
        yield from (np.delete(points, slice(i, i + size), axis=1) for i in range(0, columns, size))


def _rounder(numbers: Floats, are_coordinates: bool) -> Iterator[Floats]:
    """At the origin and in whole numbers first; then as far off or as fine as it must be."""
    low = numbers.min(axis=0) if are_coordinates else np.zeros(1)
    spread = numbers - low
    # Rounding a metric up keeps it a metric.
    rounded = np.round if are_coordinates else np.ceil
    yield spread
    if not (largest := spread.max()):
        return
    outlines = [rounded(spread / largest * size) for size in _ROUND_SIZES]
    yield from outlines
    yield from _with_gaps_narrowed(spread, are_coordinates)
    yield rounded(spread / spread[spread > 0].min())
    magnitude = int(np.floor(np.log10(largest)))
    for digits in range(8):
        if abs(decimals := digits - magnitude) < 300:
            yield _to_decimals(spread, decimals, rounded)
            yield _to_decimals(numbers, decimals, rounded)
    for outline in (outlines[0], *outlines[5:9]):
        yield from (_to_decimals(outline * unit, 15, np.round) for unit in _POWERS_OF_TEN)
    if are_coordinates:
        yield from (spread + offset * (low != 0) for offset in _OFFSETS)
        yield from (np.round(low) + outline for outline in outlines)
        yield from _one_by_one(numbers) if numbers.size <= _MAX_NUMBERS_ONE_BY_ONE else ()


def _to_decimals(numbers: Floats, decimals: int, rounded: Callable[[Floats], Floats]) -> Floats:
    # Dividing by a power of ten gives the nearest float, and multiplying by its inverse does not.
    power = 10.0 ** abs(decimals)
    return rounded(numbers * power) / power if decimals > 0 else rounded(numbers / power) * power


def _with_gaps_narrowed(numbers: Floats, are_coordinates: bool) -> Iterator[Floats]:
    order = np.argsort(numbers, axis=0, kind="stable")
    gaps = np.diff(np.take_along_axis(numbers, order, 0), axis=0, prepend=0.0)
    lengths = gaps if are_coordinates else numbers
    for cap in 10 ** (np.unique(np.ceil(np.log10(lengths[lengths > 0]))) + 1):
        narrowed = np.minimum(numbers, cap)
        if are_coordinates:
            np.put_along_axis(narrowed, order, np.minimum(gaps, cap).cumsum(axis=0), 0)
        yield narrowed


def _one_by_one(numbers: Floats) -> Iterator[Floats]:
    for value in np.unique(numbers):
        for plain in (0.0, float(f"{value:.1g}"), float(f"{value:.3g}"), round(value)):
            yield np.where(numbers == value, plain, numbers)
