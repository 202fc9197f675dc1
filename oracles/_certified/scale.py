"""Distances as whole numbers of steps, rounded down, so that every bound is computed exactly."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sorverify.model import Solution
from sorverify.model._arrays import Floats
from sorverify.model._roots import root

#: int64, or Python's own integers on a wide scale.
Integers = NDArray[Any]

# A cost of this many bits leaves an int64 room for sums of weights, and for a sort key.
_FAST_BITS = 44
_EXACT_BITS = 128
# The linear programs hold a weight in a float.
_EXACT_TOTAL_BITS = 512
_EXACT_SHIFT = 20
# 2**-31 is half of 1e-9.
_GAP_BITS = 31
_BITS_TO_SPARE = 4
#: Blocks of this size stay in the processor's cache.
ENTRIES_PER_BLOCK = 1 << 15


class ScaleOutgrownError(Exception):
    """The upper bound fell far, or a new point lies between the steps: start on a new scale."""


class Goal(NamedTuple):
    """What a solution leaves for the search to prove."""

    #: No bound above it is claimed.
    cap: int
    #: A node with this bound is closed.
    target: int
    #: No ball of this length is of use.
    too_long: int


def total_of(solution: Solution) -> Fraction:
    """The search ranks solutions by this, since the cost itself may be a root."""
    return solution.objective.total(radius for _, radius in solution)


@dataclass(frozen=True)
class Scale:
    """A length counts steps of 2**exponent, a bound counts units, and a weight units / 2**shift."""

    exponent: int
    shift: int
    #: No radius of use reaches 2**top.
    top: int
    #: The aim is lower = upper, and not a relative gap of 1e-9.
    exact: bool
    #: A ball costs this power of its length.
    power: int = 1
    #: The total that the scale was made for is below 2**(power * top - headroom).
    headroom: int = 0
    #: A unit is step**power * 2**dropped: powers have more bits than the search can keep.
    dropped: int = 0

    @staticmethod
    def holding(distances: Iterable[Floats], best: Solution, *, exact: bool) -> "Scale":
        """The coarsest scale that holds these distances, or else the finest."""
        power, (numerator, denominator) = best.objective.power, total_of(best).as_integer_ratio()
        total_top = numerator.bit_length() - denominator.bit_length() + 1
        top = -(-total_top // power)
        finest = top - (_EXACT_BITS if exact else _FAST_BITS)
        exponent = _grain(np.array([radius for _, radius in best]), top)
        for block in distances:
            if (exponent := min(exponent, _grain(block, top))) <= finest:
                break
        exponent = max(exponent, finest)
        bits = total_top - power * exponent
        shift = max(_FAST_BITS - bits, _EXACT_SHIFT if exact else 0)
        dropped = max(0, bits - (_EXACT_TOTAL_BITS if exact else _FAST_BITS))
        return Scale(exponent, shift, top, exact, power, power * top - total_top, dropped)

    @property
    def step(self) -> Fraction:
        return Fraction(2) ** self.exponent

    @property
    def bits(self) -> int:
        """The size of the upper bound, as a weight."""
        return self.power * (self.top - self.exponent) - self.headroom - self.dropped + self.shift

    @property
    def kind(self) -> type[Any]:
        return object if self.bits > _FAST_BITS else np.int64

    @property
    def is_finest(self) -> bool:
        return self.top - self.exponent == (_EXACT_BITS if self.exact else _FAST_BITS)

    def goal(self, upper: Fraction) -> Goal:
        units = upper / self.total(1)
        cap = math.floor(units) if self.is_finest or self.dropped else math.ceil(units)
        too_long = math.ceil(root(Fraction(cap << self.dropped), self.power).upper)
        return Goal(cap, cap - (0 if self.exact else cap >> _GAP_BITS), too_long)

    def total(self, bound: int) -> Fraction:
        """What a bound proves, in the instance's own terms."""
        exponent = self.exponent * self.power + self.dropped
        return Fraction(bound << max(exponent, 0), 1 << max(-exponent, 0))

    def is_outgrown_by(self, upper: Fraction) -> bool:
        return upper * (1 << _BITS_TO_SPARE) < self.total(1 << (self.bits - self.shift))

    def holds(self, distances: Floats) -> bool:
        """Whether no finer scale would round these distances less."""
        if self.is_finest:
            return True
        steps = self._steps(distances)
        return bool((steps == np.floor(steps)).all())

    def lengths(self, distances: Floats) -> Integers:
        """Distances beyond the upper bound are cut short, but stay beyond it."""
        return self.whole(self._steps(distances))

    def costs(self, lengths: Integers) -> Integers:
        """As weights, and never too high. Meaningless for a ball that is too long."""
        if self.power == 1:
            return lengths << self.shift
        if self.kind is object or not self.dropped:
            exact: Integers = lengths**self.power << self.shift >> self.dropped
            return exact
        shares = (lengths * 2.0 ** (self.exponent - self.top)) ** self.power
        costs = np.minimum(shares * 2.0 ** (self.bits + self.headroom), 2.0**self.bits)
        # The floats are off by less than 1.
        lowered: Integers = np.maximum(costs.astype(np.int64) - 1, 0)
        return lowered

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
        first = min(-self.exponent, 1000)
        for exponent in filter(None, (first, -self.exponent - first)):
            steps *= math.ldexp(1, exponent)
        return steps


@dataclass(frozen=True)
class Threshold(Scale):
    """For `max`: is there a solution whose radii are all below this one?

    Each such ball has the length 0 and costs one unit, so a bound above the rank says no.
    """

    radius: float = 0.0
    rank: int = 0

    @staticmethod
    def at(radius: float, rank: int) -> "Threshold":
        exponent = _grain(np.array([radius]), math.frexp(radius)[1])
        shift = _FAST_BITS - (rank + 1).bit_length()
        return Threshold(exponent, shift, exponent, exact=True, radius=radius, rank=rank)

    @property
    def bits(self) -> int:
        return _FAST_BITS

    def goal(self, upper: Fraction) -> Goal:
        return Goal(self.rank + 1, self.rank + 1, 1)

    def total(self, bound: int) -> Fraction:
        return Fraction(self.radius if bound > self.rank else 0)

    def is_outgrown_by(self, upper: Fraction) -> bool:
        return upper < self.radius

    def holds(self, distances: Floats) -> bool:
        return True

    def lengths(self, distances: Floats) -> Integers:
        return (distances >= self.radius).astype(np.int64)

    def costs(self, lengths: Integers) -> Integers:
        return np.full(lengths.shape, 1 << self.shift)

    def radii(self, lengths: Integers) -> Floats:
        return np.full(lengths.shape, math.nextafter(self.radius, 0))


def _grain(values: Floats, top: int) -> int:
    """The largest e <= top for which the values below 2**top are all multiples of 2**e."""
    fractions, exponents = np.frexp(values[(values > 0) & (values < math.ldexp(1, top))])
    digits = (fractions * 2.0**53).astype(np.int64)
    return int((exponents + np.frexp(digits & -digits)[1] - 54).min(initial=top))
