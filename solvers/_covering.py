"""Algorithm 1, the covering that every problem starts from. Point sets are bits of an int."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats, Indices, Mask

#: A pivot's ball has this many times the radius guessed for its optimal ball.
COVER_FACTOR = 2
_CACHE_BYTES = 1 << 26

#: A radius for a pivot, or None to leave it out as an outlier.
Choice = float | None
Guess = Iterable[Choice] | Callable[[int], Choice]
#: How many more clients may be left out, for each color that has a budget.
Spare = tuple[int, ...]


class Neighborhoods:
    """The clients of one instance, with rows and ball complements cached in bounded memory."""

    def __init__(self, instance: Instance) -> None:
        self._n = instance.n
        self.everything = as_bits(instance.clients.mask)
        spared = [demand for demand in instance.demands if demand.budget] if instance.z else []
        self.budgets: Spare = tuple(demand.budget for demand in spared)
        self._colors = [self.bits(demand.clients) for demand in spared]
        self._never_left_out = self.everything - sum(self._colors)
        #: How many sets of points one cache may hold.
        self.cache_size = _CACHE_BYTES // (instance.n // 8 + 256)
        self.row: Callable[[int], Floats] = lru_cache(_CACHE_BYTES // (8 * instance.n + 128))(
            instance.row
        )
        #: The points outside B(pivot, 2 * radius).
        self.outside: Callable[[int, float], int] = lru_cache(self.cache_size)(self._outside)

    def _outside(self, pivot: int, radius: float) -> int:
        return as_bits(self.row(pivot) > COVER_FACTOR * radius)

    def may_leave_out(self, clients: int, spare: Spare) -> bool:
        if not spare:
            return not clients
        if clients & self._never_left_out:
            return False
        pairs = zip(self._colors, spare, strict=True)
        return all((clients & color).bit_count() <= count for color, count in pairs)

    def after_leaving_out(self, client: int, spare: Spare) -> Spare | None:
        """None if the client's color has no budget left."""
        for i, color in enumerate(self._colors):
            if spare[i] and color >> client & 1:
                return (*spare[:i], spare[i] - 1, *spare[i + 1 :])
        return None

    def bits(self, points: Indices) -> int:
        mask = np.zeros(self._n, dtype=bool)
        mask[points] = True
        return as_bits(mask)

    def points(self, bits: int) -> Indices:
        packed = np.frombuffer(bits.to_bytes(self._n // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little").view(bool))


def as_bits(mask: Mask) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def next_pivot(uncovered: int) -> int:
    """The paper picks any uncovered point. This picks the first."""
    return (uncovered & -uncovered).bit_length() - 1


def iterative_covering(
    neighborhoods: Neighborhoods, radii: Guess, k: int
) -> tuple[list[int], list[float]] | None:
    """Give each next uncovered client a radius r, and remove the ball of radius 2r round it.

    `radii` lists the guesses in order, or is a function of the pivot. The guess None leaves the
    pivot out. Returns the other pivots and their radii, as soon as the budgets allow for all that
    is uncovered; or None if k balls, or a budget, do not suffice.

    If each r is at least the radius of an optimal ball that holds its pivot, the 2r ball covers
    that whole ball, so k steps are enough (Observation 1).
    """
    if not callable(radii):
        in_order = iter(radii)
        return iterative_covering(neighborhoods, lambda _: next(in_order), k)
    uncovered, spare = neighborhoods.everything, neighborhoods.budgets
    pivots: list[int] = []
    guessed: list[float] = []
    while not neighborhoods.may_leave_out(uncovered, spare):
        if len(pivots) == k:
            return None
        pivot = next_pivot(uncovered)
        if (radius := radii(pivot)) is not None:
            pivots.append(pivot)
            guessed.append(radius)
            uncovered &= neighborhoods.outside(pivot, radius)
        elif (less := neighborhoods.after_leaving_out(pivot, spare)) is not None:
            uncovered, spare = uncovered ^ 1 << pivot, less
        else:
            return None
    return pivots, guessed
