"""Euclidean distances in which the float64 coordinates are read as rationals.

Floats only say which points are worth an exact look.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Indices, Mask
from ._numbers import round_up
from ._roots import root

#: Python's own integers, which do not overflow.
Integers = NDArray[Any]
_FEW = 64
_ENTRIES_PER_BLOCK = 1 << 16


class Rationals(NamedTuple):
    """An array of fractions with one denominator."""

    numerators: Integers
    denominator: int

    @classmethod
    def of(cls, values: Floats | Sequence[float]) -> "Rationals":
        array = np.asarray(values, dtype=float)
        ratios = [x.as_integer_ratio() for x in array.ravel().tolist()]
        # They are powers of two, so the largest is a multiple of all.
        common = max(bottom for _, bottom in ratios)
        tops = np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)
        return cls(tops.reshape(array.shape), common)

    def rounded(self) -> tuple[float, ...]:
        return tuple(top / self.denominator for top in self.numerators)


def within(points: Floats, center: Sequence[float], radius: Fraction) -> Mask:
    """Whether each point is at most `radius` from the center."""
    least, most = _distance_bounds(points, center)
    reach = round_up(radius)
    inside: Mask = most < reach
    for rim in _blocks(np.flatnonzero(~inside & (least <= reach)), points):
        tops, bottom = squared_distances(Rationals.of(points[rim]), Rationals.of(center))
        inside[rim] = tops <= radius**2 * bottom // 1
    return inside


def covering_radius(points: Floats, center: Sequence[float]) -> float:
    """The least float that is a radius within which all the points lie."""
    return round_up(root(farthest(points, Rationals.of(center))[0], 2).upper)


def farthest(points: Floats, center: Rationals) -> tuple[Fraction, int]:
    """The largest squared distance from the center, and the row that has it."""
    rows = np.arange(len(points))
    if points.size > _FEW:
        rough = center.rounded()
        least, most = _distance_bounds(points, rough)
        # Rounding moved the center by at most half of this, for both the points compared.
        moved = np.spacing(np.abs(rough)).sum()
        rows = np.flatnonzero(most + 2 * moved >= least.max())
    if len(rows) > _FEW:
        rows = rows[np.unique(points[rows], axis=0, return_index=True)[1]]
    found = []
    for block in _blocks(rows, points):
        tops, bottom = squared_distances(Rationals.of(points[block]), center)
        row = tops.argmax()
        found.append((Fraction(tops[row], bottom), int(block[row])))
    return max(found)


def squared_distances(points: Rationals, center: Rationals) -> Rationals:
    offsets = points.numerators * center.denominator - center.numerators * points.denominator
    squares = (offsets * offsets).sum(axis=1)
    return Rationals(squares, (points.denominator * center.denominator) ** 2)


def _blocks(rows: Indices, points: Floats) -> list[Indices]:
    height = max(1, _ENTRIES_PER_BLOCK // points.shape[1])
    return [rows[start : start + height] for start in range(0, len(rows), height)]


def _distance_bounds(points: Floats, center: Sequence[float]) -> tuple[Floats, Floats]:
    """The margins are many times what subtracting, squaring, adding and a root can lose."""
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        offsets = points - np.asarray(center)
        distances = np.sqrt(np.einsum("ij,ij->i", offsets, offsets))
        # Here squares may have overflowed, or lost digits to underflow.
        extreme = np.flatnonzero(~((distances > 1e-140) & (distances < 1e150)))
        exponents = np.frexp(np.abs(offsets[extreme]).max(axis=1))[1]
        scaled = np.ldexp(offsets[extreme], -exponents[:, None])
        distances[extreme] = np.ldexp(np.sqrt(np.einsum("ij,ij->i", scaled, scaled)), exponents)
        share = (points.shape[1] + 8) * 2.0**-50
        least = np.minimum(distances, 1e308) * (1 - share) - 2.0**-1070
        return least, distances * (1 + share) + 2.0**-1070
