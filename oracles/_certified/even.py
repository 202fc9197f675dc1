"""The same weight on every client: the best proof where all are alike, as on a line or a cycle.

There the relaxation would need every client as a row.
"""

import numpy as np

from .incumbent import Incumbent
from .relaxation import Duals
from .scale import Scale
from .sites import Sites

_MAX_CLIENTS = 20_000
_SAMPLE = 8
_MAX_TURNS = 8


def even_duals(sites: Sites, scale: Scale, incumbent: Incumbent) -> Duals | None:
    """None unless a few centers suggest that they prove the incumbent optimal, since it takes
    n by n steps to find out.
    """
    clients, rank = np.flatnonzero(sites.clients.mask), sites.instance.k
    needed = len(clients) - sum(sites.clients.budgets)
    if not rank < needed <= len(clients) <= _MAX_CLIENTS or scale.kind is object or rank == 1:
        return None
    sample = sites.centers.all[:: 1 + len(sites.centers.all) // _SAMPLE]
    sample = np.append(sample, incumbent.solution.centers)
    lengths = scale.lengths(np.sort(sites.block(sample, clients), axis=1).min(axis=0))
    # costs[j] is the least for a ball that holds j + 1 clients. The best weight is the slope of
    # their lower convex hull, at the size of an average ball.
    costs, middle = scale.costs(lengths), needed // rank
    sizes, low = np.arange(len(costs)), 0
    for _ in range(_MAX_TURNS):
        high = middle + int(((costs[middle:] - costs[low]) / (sizes[middle:] - low)).argmin())
        before, low = low, int(((costs[high] - costs[:middle]) / (high - sizes[:middle])).argmax())
        if low == before:
            break
    weight = int(costs[high] - costs[low]) // (high - low)
    estimate = needed * weight + rank * (int(costs[low]) - (low + 1) * weight)
    if not 0 < weight < 1 << scale.bits or estimate <= incumbent.target - 1 << scale.shift:
        return None
    return Duals(clients, np.full(len(clients), weight), [])
