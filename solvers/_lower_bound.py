"""Lower bounds on the norm of the optimal radii, from a sample of clients that are far apart.

They need no triangle inequality, and ignore every constraint but the number of centers and loops.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats

from ._radius_grid import SMALLEST_STEP
from ._starts import far_apart

#: The samples, as multiples of k + z. The likeliest to suffice come first.
_SAMPLES = (2, 4, 1, 1.5, 3, 8, 16, 64)
_MAX_SAMPLE = 2_500


def lower_bounds(instance: Instance) -> Iterator[float]:
    """A bound for each sample. Each is true up to a few ulps of rounding."""
    traversal, clients, tried = far_apart(instance), list[int](), {0}
    for multiple in _SAMPLES:
        size = min(int(multiple * (instance.k + instance.z)) + 1, _MAX_SAMPLE)
        clients += islice(traversal, max(0, size - len(clients)))
        if len(sample := clients[:size]) not in tried:
            tried.add(len(sample))
            yield _by_counting(instance, sample)


def _by_counting(instance: Instance, sample: Sequence[int]) -> float:
    """k clusters hold the sample, less its outliers, and one that holds j has a least size."""
    needed = sum(
        max(0, int(np.isin(sample, clients).sum()) - budget)
        for _, clients, budget in instance.demands
    )
    sizes = np.append(0.0, _least_sizes(instance, sample)[:needed])
    if instance.objective == "max" or not sizes[-1]:
        return float(sizes[-(-needed // instance.k)])
    power = instance.objective.power
    with np.errstate(under="ignore"):
        prices = (sizes / sizes[-1]) ** power
    # What underflows may have been rounded up by much.
    prices[prices < 1e-300] = 0
    bound = float(sizes[-1]) * math.pow(_cheapest_shares(prices, instance.k), 1 / power)
    return math.nextafter(bound, 0)


def _least_sizes(instance: Instance, sample: Sequence[int]) -> Floats:
    """For j = 1, 2, ..., a radius or diameter below which no cluster holds j of the sample."""
    if instance.measure == "radius":
        least, may_be_center = np.full(len(sample), np.inf), np.zeros(instance.n, dtype=bool)
        may_be_center[list(instance.non_loops)] = True
        for rows, block in instance.metric.blocks(sample):
            nearest = np.sort(block[may_be_center[rows]], axis=1)
            np.minimum(least, nearest.min(axis=0, initial=np.inf), out=least)
        return least
    # Each of a cluster's j members has its j nearest within the diameter.
    nearest = np.sort(instance.metric.block(sample, sample), axis=1)
    diameters: Floats = np.sort(nearest, axis=0).diagonal()
    if instance.measure == "diameter":
        return diameters
    return np.maximum(diameters / 2 - 2 * SMALLEST_STEP, 0)


def _cheapest_shares(prices: Floats, k: int) -> float:
    """The least sum of k prices whose indices add up to the last index: a knapsack, by doubling."""

    def combined(first: Floats, second: Floats) -> Floats:
        return np.array([(first[: j + 1] + second[j::-1]).min() for j in range(len(first))])

    least = prices
    for bit in f"{k:b}"[1:]:
        least = combined(least, least)
        if bit == "1":
            least = combined(least, prices)
    return float(least[-1])
