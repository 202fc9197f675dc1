"""Making a counterexample small: fewer points, a smaller k and rounder numbers."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from .._generate.transforms import numbers_of, select, with_numbers
from .._verify.optima import audited
from .._verify.result import broken_check
from .._verify.verification import OptimumSource
from ..check import Verdict
from ..model import Cardinality, InputError, Instance, Metric, Optimum, Solution
from ..model._arrays import Floats
from ..model._triangle import triangle_violation
from .examiner import MAX_ENUMERATED_POINTS, Examiner, lost_to_rounding, timed_out
from .ledger import Finding
from .scope import Example

# Over all calls. A fault that needs thousands of points is not worth shrinking by a few.
_MAX_POINTS_SENT = 40_000
_MAX_CALLS = 600
_MAX_SOLVER_SECONDS = 30.0
# Past this many points, a counterexample is not going to be read, so fewer removals are tried.
_MAX_CHUNKS = 32
_ROUND_SIZES = (1, 2, 3, 4, 6, 10, 20, 50, 100, 1000, 10**4, 10**6)
_progress = logging.getLogger("sorverify.progress")


def shrink(examine: Examiner, finding: Finding) -> Finding:
    """The simplest instance found that fails the same check."""
    shrinker = _Shrinker(examine, finding)
    with suppress(TimeoutError):
        shrinker.remove_points()
        while shrinker.simplify():
            shrinker.remove_points()
    return shrinker.best


def fails_alike(examine: Examiner, example: Example, finding: Finding) -> Finding | None:
    """The finding on this example, if it breaks the same check. Raises TimeoutError."""
    result = examine(example, _upper_bound(example))
    if timed_out(result):
        raise TimeoutError
    if result.verdict is not Verdict.FAIL or lost_to_rounding(result):
        return None
    same = broken_check(result).name == broken_check(finding.result).name
    return Finding(example, result) if same else None


def _upper_bound(example: Example) -> OptimumSource | None:
    """With points gone, a planted solution may not be optimal, but it still proves a miss."""
    if (known := example.optimal) is None:
        return None
    return lambda _: audited(
        example.instance, Optimum(Fraction(0), known, oracle="by construction")
    )


class _Shrinker:
    def __init__(self, examine: Examiner, finding: Finding) -> None:
        self.best = finding
        self._examine = examine
        self._calls, self._points, self._seconds = 0, 0, 0.0

    def remove_points(self) -> None:
        size = max(1, self.best.example.instance.n // 2)
        while size * _MAX_CHUNKS >= self.best.example.instance.n:
            before = end = self.best.example.instance.n
            while end > 0:
                smaller = _without(self.best.example, range(max(0, end - size), end))
                if smaller is not None:
                    self._accepts(smaller)
                end -= size
            if size == 1 and self.best.example.instance.n == before:
                return
            size = max(1, size // 2)

    def simplify(self) -> bool:
        example = self.best.example
        if example.instance.n > MAX_ENUMERATED_POINTS:
            return False
        simpler = (replace(example, instance=i, optimal=None) for i in _simpler(example.instance))
        return any(map(self._accepts, simpler))

    def _accepts(self, example: Example) -> bool:
        self._calls += 1
        self._points += example.instance.n
        spent = self._calls > _MAX_CALLS or self._points > _MAX_POINTS_SENT
        if spent or self._seconds > _MAX_SOLVER_SECONDS:
            raise TimeoutError
        _progress.info("fuzz: shrinking, at %d points", self.best.example.instance.n)
        self._seconds += self.best.result.seconds
        found = fails_alike(self._examine, example, self.best)
        self.best = found or self.best
        return found is not None


def _without(example: Example, removed: range) -> Example | None:
    instance, known = example.instance, example.optimal
    if instance.n - len(removed) <= MAX_ENUMERATED_POINTS:
        known = None
    needed = () if known is None else known.centers
    kept = [point for point in range(instance.n) if point not in removed or point in needed]
    if len(kept) in (0, instance.n):
        return None
    try:
        smaller = select(instance, kept)
    except InputError:
        return None
    best = known and Solution((kept.index(center), radius) for center, radius in known)
    return replace(example, instance=smaller, optimal=best)


def _simpler(instance: Instance) -> Iterator[Instance]:
    if isinstance(constraint := instance.constraint, Cardinality):
        yield from (
            replace(instance, constraint=type(constraint)(k)) for k in range(1, constraint.k)
        )
    length = _written_length(instance.metric)
    for numbers in _rounder(numbers_of(instance.metric), instance.points is not None):
        metric = with_numbers(instance.metric, numbers)
        if _written_length(metric) < length and not triangle_violation(metric, count_rounding=True):
            yield replace(instance, metric=metric)


def _rounder(numbers: Floats, are_coordinates: bool) -> Iterator[Floats]:
    if are_coordinates:
        numbers = numbers - numbers.min(axis=0)
        yield from (numbers[:, [axis]] for axis in range(numbers.shape[1]))
    yield numbers
    if largest := numbers.max():
        # Rounding a metric up keeps it a metric.
        yield from (np.ceil(numbers / largest * size) for size in _ROUND_SIZES)
        if are_coordinates:
            yield from (np.round(numbers / largest * size) for size in _ROUND_SIZES)
        yield from _with_gaps_narrowed(numbers, are_coordinates)
        yield np.ceil(numbers / numbers[numbers > 0].min())


def _with_gaps_narrowed(numbers: Floats, are_coordinates: bool) -> Iterator[Floats]:
    if not are_coordinates:
        yield from (np.minimum(numbers, 10 * cap) for cap in np.unique(numbers))
        return
    order = np.argsort(numbers[:, 0], kind="stable")
    gaps = np.diff(numbers[order, 0], prepend=0.0)
    for cap in np.unique(gaps):
        narrowed = numbers.copy()
        narrowed[order, 0] = np.minimum(gaps, 10 * cap).cumsum()
        yield narrowed


def _written_length(metric: Metric) -> tuple[int, float]:
    numbers = numbers_of(metric)
    return len(str(numbers.tolist())), float(np.abs(numbers).sum())
