"""Choosing a family of balls that the relaxation uses a fractional number of."""

from dataclasses import dataclass

import numpy as np

from sorverify.model._arrays import Floats, Indices

from .relaxation import WHOLE, Fractional, off_whole
from .scale import Integers, Scale
from .sites import Sites
from .tree import Limit

_ANCHORS = 12


@dataclass(frozen=True)
class _Family:
    """The balls from the length `levels[level]` up, with centers at or near the anchor."""

    score: float
    anchor: int
    #: Negative for the anchor alone.
    within: float
    level: int
    count: float


def branching_limit(sites: Sites, scale: Scale, lp: Fractional, points: Indices) -> Limit | None:
    """A limit that cuts off this optimum, as its opposite does. None if there is none.

    On dense data a ball has many near twins, so forbidding one ball changes nothing. The best
    family has large balls, and an edge so far from every ball in use that no twin slips across.
    """
    if lp.is_whole:
        return None
    levels = np.unique(lp.balls.lengths)
    doubt, radii = off_whole(lp.shares), scale.radii(lp.balls.lengths)
    ranked = np.lexsort((-doubt * (radii + radii.mean()), doubt <= WHOLE))[:_ANCHORS]
    anchors = lp.balls.centers[ranked].tolist()
    families = (_best_around(anchor, sites, lp, levels, scale.radii(levels)) for anchor in anchors)
    family = max(families, key=lambda each: each.score)
    if family.score < 0:
        return None
    members = sites.row(family.anchor) <= family.within
    members[family.anchor] = True
    # Halfway to the next shorter ball, but at a distance that occurs, or halving might never end.
    length, shorter = levels[family.level], levels[family.level - 1] if family.level else -1
    known = scale.lengths(sites.block(lp.balls.centers, points))
    min_length = known[2 * known > shorter + length].min(initial=length)
    return Limit(members, int(min_length), int(family.count))


def _best_around(
    anchor: int, sites: Sites, lp: Fractional, levels: Integers, radii: Floats
) -> _Family:
    """Each family is a row (how many of the nearest centers) and a column (from which length)."""
    distances = sites.block([anchor], lp.balls.centers)[0]
    is_anchor = lp.balls.centers == anchor
    order = np.lexsort((~is_anchor, distances))
    away = distances[order]
    room = np.diff(away, append=np.inf)
    counts = np.cumsum(lp.shares[order, None] * (lp.balls.lengths[order, None] >= levels), axis=0)
    scale = radii[-1] or 1.0
    margins = np.minimum.outer(room, np.diff(radii, prepend=-radii[0])) / scale
    scores = off_whole(counts) * np.sqrt((margins + 1e-9) * (radii / scale + 1e-9))
    # Centers at one distance are in or out together, except that the anchor can stand alone.
    is_edge = room > 0
    is_edge[is_anchor.sum() - 1] = True
    scores[(off_whole(counts) <= WHOLE) | ~is_edge[:, None]] = -1
    last, level = np.unravel_index(scores.argmax(), scores.shape)
    # Just short of halfway, so that rounding never takes in the next center.
    within = away[last] + room[last] * 0.49 if room[last] else -1
    return _Family(scores[last, level], anchor, within, int(level), float(counts[last, level]))
