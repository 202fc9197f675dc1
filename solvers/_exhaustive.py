"""The paper's algorithms with every random choice enumerated."""

import logging
import math
from collections.abc import Iterator
from itertools import permutations

from sorverify.model import EffortLimitError, Instance, Solution

from ._exchange import exchange_for
from ._guess import cheapest_guess, solution_of
from ._radius_grid import Accuracy, grid_intervals, largest_radii, radius_profiles

MAX_GUESSES = 30_000_000
_MAX_POINTS = 5_000
_progress = logging.getLogger("sorverify.progress")


def fpt_exhaustive(instance: Instance, epsilon: float = 0.5) -> Solution:
    """Try every largest radius, every grid profile and every assignment of radii to pivots.

    The cost is at most (2 + epsilon) OPT for SoR (Lemma 2), and (3 + epsilon) OPT for FairSoR and
    MatSoR (Lemmas 5 and 6). Raises EffortLimitError past 30 million guesses.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    if instance.n > _MAX_POINTS:
        raise _refusal(f"sort the distances of {instance.n:,} points")
    candidates = largest_radii(instance, accuracy)
    count = len(candidates) * _guesses_per_largest_radius(instance.k, accuracy)
    if count > MAX_GUESSES:
        raise _refusal(f"try about 10^{math.log10(count):.1f} guesses (limit: {MAX_GUESSES:,})")

    def guesses() -> Iterator[tuple[float, ...]]:
        for done, largest in enumerate(candidates):
            _progress.info("fpt-exhaustive: largest radius %d of %d", done + 1, len(candidates))
            for profile in radius_profiles(largest, instance.k, accuracy):
                yield from permutations(profile)

    best = cheapest_guess(exchange, guesses())
    assert best is not None, "the largest distance reaches every point and every center"
    return solution_of(exchange, best)


def _guesses_per_largest_radius(k: int, accuracy: Accuracy) -> int:
    return math.comb(grid_intervals(k, accuracy) + k - 1, k - 1) * math.factorial(k)


def _refusal(work: str) -> EffortLimitError:
    return EffortLimitError(f"fpt-exhaustive would have to {work}; `fpt` has the same guarantee")
