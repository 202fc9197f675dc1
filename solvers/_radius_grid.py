"""Lemma 1: radius grids that lose at most a share of the optimum."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from sorverify.model import EffortLimitError, Instance
from sorverify.model._numbers import positive_number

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
    return [float(d) * (1 + accuracy.widening) for d in np.unique(instance.distances)]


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
