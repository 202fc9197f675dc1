"""The clients that the relaxation should take in next."""

import numpy as np

from sorverify.model._arrays import Floats, Indices

from .relaxation import WHOLE, Fractional
from .scale import ENTRIES_PER_BLOCK, Scale
from .sites import Sites

_POINTS_PER_ROUND = 8
_SAMPLE = 20_000


def worst_uncovered(sites: Sites, scale: Scale, lp: Fractional, known: Indices) -> list[int]:
    """A few clients that lack much cover, far from the balls that miss them and from each other."""
    if len(known) == sites.n:
        return []
    radii, suspect = scale.radii(lp.balls.lengths), sites.clients.mask
    if cells := sites.cells:
        farthest = sites.block(lp.balls.centers, cells.hubs) + cells.radii
        suspect = suspect & cells.members(lp.shares @ (farthest < radii[:, None]) < 1 - WHOLE)
    suspects = np.flatnonzero(suspect)
    if len(suspects) > 2 * _SAMPLE:
        sample = np.random.default_rng(len(known)).choice(suspects, _SAMPLE, replace=False)
        if found := _worst_among(sample, sites, lp, radii, known):
            return found
    return _worst_among(suspects, sites, lp, radii, known)


def _worst_among(
    points: Indices, sites: Sites, lp: Fractional, radii: Floats, known: Indices
) -> list[int]:
    shortfall, gap = np.empty((2, len(points)))
    width = max(1, ENTRIES_PER_BLOCK // max(1, len(radii)))
    for start in range(0, len(points), width):
        some = slice(start, start + width)
        excess = sites.block(lp.balls.centers, points[some]) - radii[:, None]
        shortfall[some] = np.maximum(1 - lp.shares @ (inside := excess <= 0), 0)
        gap[some] = np.where(inside, np.inf, excess).min(axis=0, initial=np.inf)
    spare = 0
    for color, budget in enumerate(sites.clients.budgets):
        members = sites.clients.color[points] == color
        if shortfall[members].sum() <= budget + WHOLE:
            shortfall[members] = 0
        else:
            spare += budget
    is_new = np.ones(sites.n, dtype=bool)
    is_new[known] = False
    lacking = (shortfall > WHOLE) & is_new[points]
    points, shortfall, gap = points[lacking], shortfall[lacking], gap[lacking]
    # Outliers excuse single points, so it takes a crowd to force a ball out.
    crowd = points[np.argsort(-gap * shortfall)[: spare // 2]].tolist() if spare else []
    chosen: list[int] = []
    while len(chosen) < max(_POINTS_PER_ROUND, sites.instance.k // 2) and gap.any():
        chosen.append(int(points[np.where(gap > 0, gap * shortfall, -1).argmax()]))
        np.minimum(gap, sites.block(chosen[-1:], points)[0], out=gap)
    return list(dict.fromkeys(chosen + crowd))
