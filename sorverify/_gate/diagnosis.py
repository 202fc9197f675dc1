"""Which change makes a counterexample pass."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from .._generate.globe import at_the_origin
from .._generate.layouts import NORMS
from .._generate.metrics import breaks_a_triangle
from .._generate.numbers import is_binary
from .._generate.spaces import name_of_metric
from .._generate.transforms import numbers_of, select, with_numbers
from .._verify.result import Result, broken_check
from ..check import check_coverage
from ..check._verdict import ULP_HINT
from ..model import InputError, Instance
from ..model._arrays import Floats
from .examiner import Examiner
from .finding import Finding
from .scope import Scope

#: What each name means for the counterexample.
CHANGES = {
    "offset": "moved to the origin",
    "scale": "scaled to everyday sizes",
    "duplicates": "rid of repeated points",
    "order": "put in another order",
    "rounding": "free of rounding",
}
_EVERYDAY = (1.0, 4096.0)
_FLOAT32_ERROR = Fraction(1, 2**22)


def diagnose(examine: Examiner, scope: Scope, finding: Finding) -> tuple[str, ...]:
    """Those of CHANGES, each made alone, after which the solver passes."""
    example, instance = finding.example, finding.example.instance
    remedies = (_centered, _rescaled, _distinct, _reordered, _unrounded)

    def helps(remedy: Callable[[Instance], Iterator[Instance]]) -> bool:
        with suppress(InputError):
            changed = (each for each in remedy(instance) if each.n >= scope.min_points)
            return any(examine.surely_passes(replace(example, instance=each)) for each in changed)
        return False

    found = {name for name, remedy in zip(CHANGES, remedies, strict=True) if helps(remedy)}
    if _misses_narrowly(finding.result):
        found.add("rounding")
    return tuple(name for name in CHANGES if name in found)


def _misses_narrowly(result: Result) -> bool:
    check = broken_check(result)
    if check.name == "coverage" and result.solution is not None:
        return bool(check_coverage(result.instance, result.solution, _FLOAT32_ERROR))
    return check.detail.endswith(ULP_HINT)


def _with(instance: Instance, numbers: Floats) -> Iterator[Instance]:
    """Nothing, if that is no change."""
    if not np.array_equal(numbers, numbers_of(instance.metric)):
        yield replace(instance, metric=with_numbers(instance.metric, numbers))


def _has_lengths(instance: Instance) -> bool:
    return instance.points is None or name_of_metric(instance.metric) in NORMS


def _centered(instance: Instance) -> Iterator[Instance]:
    if (points := instance.points) is not None:
        on_earth = name_of_metric(instance.metric) == "haversine"
        yield from _with(
            instance, at_the_origin(points) if on_earth else points - points.min(axis=0)
        )


def _rescaled(instance: Instance) -> Iterator[Instance]:
    """By a power of two, which changes no rounding."""
    numbers = numbers_of(instance.metric)
    span = np.ptp(numbers, axis=0).max() if instance.points is not None else numbers.max()
    if span and _has_lengths(instance) and not _EVERYDAY[0] <= span <= _EVERYDAY[1]:
        yield from _with(instance, np.ldexp(numbers, 8 - np.frexp(span)[1]))


def _distinct(instance: Instance) -> Iterator[Instance]:
    firsts = [p for p in range(instance.n) if not (instance.row(p)[:p] == 0).any()]
    if len(firsts) < instance.n:
        yield select(instance, firsts)


def _reordered(instance: Instance) -> Iterator[Instance]:
    if name_of_metric(instance.metric) != "graph":
        points = list(range(instance.n))
        along = np.argsort(instance.row(int(instance.row(0).argmax())), kind="stable").tolist()
        orders = dict.fromkeys(map(tuple, (points[::-1], along, along[::-1], [*points[1:], 0])))
        yield from (select(instance, order) for order in orders if list(order) != points)


def _unrounded(instance: Instance) -> Iterator[Instance]:
    """The nearest short binary fractions, at the same scale and offset."""
    numbers = numbers_of(instance.metric)
    if not _has_lengths(instance):
        return
    if not is_binary(numbers):
        values = np.unique(numbers if instance.points is not None else np.append(numbers, 0))
        gaps = np.diff(values)
        unit = 2.0 ** (np.frexp(max(gaps.min(), gaps.max() / 2**20) if len(gaps) else 1)[1] - 5)
        rounded = np.ceil if instance.points is None else np.round
        yield from _with(instance, rounded(numbers / unit) * unit)
    elif instance.points is not None and breaks_a_triangle(instance.metric):
        # Square roots round too, and distances along the axes do not.
        spans = np.ptp(numbers, axis=0)
        yield from _with(instance, numbers * (np.arange(len(spans)) == spans.argmax()))
