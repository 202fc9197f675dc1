"""Roots of rationals, which are irrational as a rule."""

import math
from fractions import Fraction
from typing import Any, NamedTuple, Self

_BITS = 128


class Interval(NamedTuple):
    lower: Fraction
    upper: Fraction


class Root(Fraction):
    """A rational just beside a root, which remembers the power that it is the root of."""

    __slots__ = ("degree", "radicand")
    degree: int
    radicand: Fraction

    def __new__(cls, value: Fraction, radicand: Fraction, degree: int) -> Self:
        root = super().__new__(cls, value)
        root.radicand, root.degree = radicand, degree
        return root

    def __reduce__(self) -> tuple[Any, ...]:
        return Root, (Fraction(self), self.radicand, self.degree)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    @classmethod
    def from_float(cls, f: float) -> Any:
        # Fraction compares with a float through this.
        return Fraction(f)


def root(radicand: Fraction, degree: int) -> Interval:
    """A single value if the root is rational, and otherwise 128 bits of it on either side."""
    if degree == 1:
        return Interval(radicand, radicand)
    top, bottom = radicand.as_integer_ratio()
    under = _whole_root(bottom, degree)
    if under**degree == bottom and (over := _whole_root(top, degree)) ** degree == top:
        ends = [Fraction(over, under)] * 2
    else:
        bits = (top.bit_length() - bottom.bit_length()) // degree
        # At most 1, so that the ends round to the same whole numbers as the root does.
        step = Fraction(2) ** min(0, bits - _BITS - 1)
        below = _whole_root(radicand // step**degree, degree)
        ends = [below * step, (below + 1) * step]
    return Interval(*(Root(end, radicand, degree) for end in ends))


def powers_of(*values: Fraction) -> tuple[int, list[Fraction]]:
    """A degree, and the values to that power, in which each Root is the exact root again."""
    degree = next((value.degree for value in values if isinstance(value, Root)), 1)
    return degree, [
        value.radicand if isinstance(value, Root) and value.degree == degree else value**degree
        for value in values
    ]


def _whole_root(number: int, degree: int) -> int:
    if degree == 2 or number == 0:
        return math.isqrt(number)
    guess = 1 << -(-number.bit_length() // degree)
    while (better := ((degree - 1) * guess + number // guess ** (degree - 1)) // degree) < guess:
        guess = better
    return guess
