"""Distances as whole numbers of steps, rounded down, so that every bound is computed exactly."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sorverify.model import Metric, Solution
from sorverify.model._arrays import Floats, Indices

#: int64, or Python's own integers on a wide scale.
Integers = NDArray[Any]

# A cost of this many bits leaves an int64 room for sums of weights, and for a sort key.
_FAST_BITS = 44
_EXACT_BITS = 128
_EXACT_SHIFT = 20
#: Blocks of this size stay in the processor's cache.
ENTRIES_PER_BLOCK = 1 << 15


class ScaleOutgrownError(Exception):
    """The upper bound fell far, or a new point lies between the steps: start on a new scale."""


@dataclass(frozen=True)
class Scale:
    """A length counts steps of 2**exponent, and a weight counts steps / 2**shift."""

    exponent: int
    shift: int
    #: The upper bound that the scale was made for is below 2**top.
    top: int
    #: The aim is lower = upper, and not a relative gap of 1e-9.
    exact: bool

    @classmethod
    def for_points(cls, metric: Metric, points: Indices, best: Solution, *, exact: bool) -> "Scale":
        """The coarsest scale that holds the distances to these points, or else the finest."""
        top = math.frexp(best.cost)[1]
        finest = top - (_EXACT_BITS if exact else _FAST_BITS)
        exponent = _grain(np.array([radius for _, radius in best]), top)
        height = max(1, ENTRIES_PER_BLOCK // metric.n)
        for start in range(0, len(points), height):
            if exponent > finest:
                exponent = min(exponent, _grain(metric.block(points[start : start + height]), top))
        exponent = max(exponent, finest)
        shift = max(_FAST_BITS - (top - exponent), _EXACT_SHIFT if exact else 0)
        return cls(exponent, shift, top, exact)

    @property
    def step(self) -> Fraction:
        return Fraction(2) ** self.exponent

    @property
    def bits(self) -> int:
        """The size of the upper bound, as a weight."""
        return self.top - self.exponent + self.shift

    @property
    def kind(self) -> type[Any]:
        return object if self.bits > _FAST_BITS else np.int64

    @property
    def is_finest(self) -> bool:
        return self.top - self.exponent == (_EXACT_BITS if self.exact else _FAST_BITS)

    def holds(self, distances: Floats) -> bool:
        """Whether no finer scale would round these distances less."""
        if self.is_finest:
            return True
        steps = self._steps(distances)
        return bool((steps == np.floor(steps)).all())

    def lengths(self, distances: Floats) -> Integers:
        """Distances beyond the upper bound are cut short, but stay beyond it."""
        return self.whole(self._steps(distances))

    def whole(self, values: Floats) -> Integers:
        """Rounded toward zero."""
        exact = np.frompyfunc(int, 1, 1)(values) if self.kind is object else values
        return np.asarray(exact, dtype=self.kind)

    def radii(self, lengths: Integers) -> Floats:
        """The distances that balls of these lengths reach."""
        radii: Floats = np.ldexp(lengths.astype(float) + self.is_finest, self.exponent)
        return radii

    def _steps(self, distances: Floats) -> Floats:
        steps = np.minimum(distances, math.ldexp(1, self.top))
        # Two factors, because 2**-exponent alone may not be a float; `ldexp` is far slower.
        steps *= math.ldexp(1, -self.exponent // 2)
        steps *= math.ldexp(1, -self.exponent - -self.exponent // 2)
        return steps


def _grain(values: Floats, top: int) -> int:
    """The largest e <= top for which the values below 2**top are all multiples of 2**e."""
    fractions, exponents = np.frexp(values[(values > 0) & (values < math.ldexp(1, top))])
    digits = (fractions * 2.0**53).astype(np.int64)
    return int((exponents + np.frexp(digits & -digits)[1] - 54).min(initial=top))
