"""The paper's algorithms with every random choice enumerated."""

import logging
import math
from collections.abc import Iterator
from itertools import combinations, islice, permutations

from sorverify.model import EffortLimitError, Instance, Solution

from ._covering import Guess
from ._exchange import exchange_for
from ._guess import cheapest_guess, solution_of
from ._radius_grid import Accuracy, grid_intervals, in_slots, largest_radii, radius_profiles

MAX_GUESSES = 30_000_000
_MAX_POINTS = 5_000
_progress = logging.getLogger("sorverify.progress")


def fpt_exhaustive(instance: Instance, epsilon: float = 0.5) -> Solution:
    """Try every largest radius, grid profile, order of the radii, and choice of outliers.

    The factor is that of `fpt` (Lemmas 2, 5 and 6). Raises EffortLimitError past 30 million
    guesses.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    if instance.n > _MAX_POINTS:
        raise _refusal(f"sort the distances of {instance.n:,} points")
    candidates = largest_radii(instance, accuracy)
    k, pivots = instance.k, instance.k + min(instance.z, instance.n)
    count = len(candidates) * _guesses_per_largest_radius(k, accuracy) * math.comb(pivots, k)
    if count > MAX_GUESSES:
        raise _refusal(f"try about 10^{math.log10(count):.1f} guesses (limit: {MAX_GUESSES:,})")

    def guesses() -> Iterator[Guess]:
        for done, largest in enumerate(candidates):
            _progress.info("fpt-exhaustive: largest radius %d of %d", done + 1, len(candidates))
            for profile in radius_profiles(largest, k, accuracy):
                yield from permutations(profile)
                for slots in islice(combinations(range(pivots), k), 1, None):
                    yield from (in_slots(radii, slots) for radii in permutations(profile))

    best = cheapest_guess(exchange, guesses())
    assert best is not None, "the largest distance reaches every point and every center"
    return solution_of(exchange, best)


def _guesses_per_largest_radius(k: int, accuracy: Accuracy) -> int:
    return math.comb(grid_intervals(k, accuracy) + k - 1, k - 1) * math.factorial(k)


def _refusal(work: str) -> EffortLimitError:
    return EffortLimitError(f"fpt-exhaustive would have to {work}; `fpt` has the same guarantee")
