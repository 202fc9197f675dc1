"""Lemma 1: radius grids that lose at most a share of the optimum."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from sorverify.model import EffortLimitError, Instance
from sorverify.model._numbers import positive_number

from ._covering import Choice

MIN_EPSILON = 1e-9
SMALLEST_STEP = math.ulp(0.0)


@dataclass(frozen=True)
class Accuracy:
    """How epsilon is spent: factor * (1 + widening) * (1 + rounding) <= factor + epsilon."""

    #: Guessed radii exceed optimal ones by this share, since computed distances can break the
    #: triangle inequality by an ulp.
    widening: float
    #: The share of the optimum that rounding up to the grid may add.
    rounding: float

    @classmethod
    def of(cls, epsilon: float, factor: int) -> "Accuracy":
        if positive_number(epsilon, "epsilon") < MIN_EPSILON:
            raise EffortLimitError(
                f"epsilon: below {MIN_EPSILON:g}, rounding could decide the bound"
            )
        share = epsilon / factor
        return cls(widening=min(2.0**-30, share / 128), rounding=share * 63 / 64)


def largest_radii(instance: Instance, accuracy: Accuracy) -> list[float]:
    """Every value that the largest optimal radius can have, widened."""
    return [radius_at(instance, float(d), accuracy) for d in np.unique(instance.distances)]


def radius_at(instance: Instance, distance: float, accuracy: Accuracy) -> float:
    """The widened guess for an optimal cluster that this distance spans.

    It runs from a center at a point to the rim. Without such a center it is the cluster's diameter,
    which the 2r ball round any member must reach, and which is at most twice a free radius.
    """
    widened = distance * (1 + accuracy.widening)
    # Unlike a plain half, this is never 0 for a distance that is not.
    return widened if instance.measure == "radius" else max(widened / 2, widened - widened / 2)


def in_slots(radii: Iterable[float], slots: Sequence[int]) -> list[Choice]:
    """The guess that has these radii at these rising places, and leaves out the other pivots."""
    guess: list[Choice] = [None] * (slots[-1] + 1)
    for slot, radius in zip(slots, radii, strict=True):
        guess[slot] = radius
    return guess


def grid_intervals(k: int, accuracy: Accuracy) -> int:
    """Into how many steps 0..r_max is cut, so that k - 1 steps are at most `rounding` * r_max."""
    return max(1, math.ceil((k - 1) / accuracy.rounding))


def radius_profiles(largest: float, k: int, accuracy: Accuracy) -> Iterator[tuple[float, ...]]:
    """Every multiset of k radii that has `largest`, and k - 1 others from the grid below it."""
    intervals = grid_intervals(k, accuracy)
    grid = [largest * (j / intervals) for j in range(intervals + 1)]
    return ((*others, largest) for others in combinations_with_replacement(grid, k - 1))


def short_step(limit: float) -> float:
    """`limit` cut down to 6 significant bits, so that its multiples and their sums are exact."""
    mantissa, exponent = math.frexp(limit)
    return max(math.ldexp(math.floor(mantissa * 64), exponent - 6), SMALLEST_STEP)
