"""The smallest enclosing ball in floats. It is a guess, and no verdict rests on its being right.

A ball is given by weights on its *support*, which add up to 1 and whose mean is the center. With
the squared distances S among the support, the squared radius is w S w / 2, and a point with the
squared distances s to the support is s w - w S w / 2 from the center, squared.
"""

import numpy as np

from ._arrays import Floats

#: A point whose squared distance is within this share of the squared radius counts as inside.
NEARLY = 1 + 2.0**-42
# It turns a dependency among the support into a long step along it.
_RIDGE = 2.0**-48
_STALLS = 50


def rough_ball(points: Floats) -> tuple[list[int], Floats, Floats]:
    """The support, its weights, and its squared distances on some scale."""
    offsets = points - points[0]
    offsets = np.ldexp(offsets, -np.frexp(np.abs(offsets).max())[1])
    norms = np.einsum("ij,ij->i", offsets, offsets)
    support, weights, squares = [0], np.ones(1), np.zeros((1, 1))
    variance, stalls = 0.0, 0
    while True:
        center = weights @ offsets[support]
        reach = norms - 2 * (offsets @ center) + center @ center
        point = int(reach.argmax())
        if reach[point] <= variance * NEARLY or point in support or stalls > _STALLS + len(support):
            return support, weights, squares
        wider = [*support, point]
        among = np.zeros((len(wider),) * 2)
        among[:-1, :-1] = squares
        among[-1] = among[:, -1] = np.square(offsets[wider] - offsets[point]).sum(axis=1)
        kept, weights = rebalanced(among, np.append(weights, 0.0))
        support, squares = [wider[index] for index in kept], among[kept][:, kept]
        # The last steps move the center by more than floats show in the variance.
        now = float(weights @ squares @ weights / 2)
        variance, stalls = max(variance, now), stalls + (now < variance * NEARLY)


def rebalanced(squares: Floats, weights: Floats) -> tuple[list[int], Floats]:
    """Move toward the weights of the circumcenter, and drop each point whose weight runs out."""
    kept = list(range(len(weights)))
    while True:
        target = equalizer(squares, np.zeros(len(kept)), 1.0)
        if (target > 0).all():
            return kept, target / target.sum()
        falling = np.flatnonzero(~(target > 0))
        rooms = weights[falling] / (weights[falling] - target[falling] + 1e-300)
        dropped = int(falling[rooms.argmin()])
        stays = np.arange(len(kept)) != dropped
        weights = np.maximum(weights + rooms.min() * (target - weights), 0.0)[stays]
        squares = squares[stays][:, stays]
        del kept[dropped]


def equalizer(squares: Floats, excess: Floats, total: float) -> Floats:
    """The weights that add up to `total` and make `excess + squares @ weights` equal throughout."""
    size = len(squares)
    system, wanted = np.ones((size + 1, size + 1)), np.empty(size + 1)
    system[:size, :size] = squares
    system.flat[:: size + 2] = -_RIDGE
    system[size, size] = 0.0
    wanted[:size], wanted[size] = -excess, total
    try:
        return np.asarray(np.linalg.solve(system, wanted), dtype=float)[:size]
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.lstsq(system, wanted)[0], dtype=float)[:size]
