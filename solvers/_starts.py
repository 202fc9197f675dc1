"""Cheap feasible balls, with no promise of quality."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats, Indices

from ._balls import Outliers, Radii
from ._recenter import best_center


def single_ball(instance: Instance) -> Radii:
    """The best one. With outliers, it moves for as long as leaving out the farthest shrinks it."""
    outliers, members = Outliers(instance), np.asarray(instance.clients)
    best: Radii = {}
    while len(members):
        center, radius = best_center(instance, members, others=[])
        if best and radius >= max(best.values()):
            break
        kept = outliers.without_farthest(instance.clients.mask, instance.row(center))
        members = np.flatnonzero(kept)
        best = {center: float(instance.row(center)[members].max(initial=0.0))}
    return best


def starts(instance: Instance) -> Iterator[Radii]:
    """The likeliest first. One ball is hard to beat for the sum, and for nothing else."""
    if instance.objective == "sum":
        yield single_ball(instance)
    for strays in sorted({instance.z, instance.z // 2, 0}, reverse=True):
        yield _balls_on_clumps(instance, strays)
    if instance.objective != "sum":
        yield single_ball(instance)


def _balls_on_clumps(instance: Instance, strays: int) -> Radii:
    """Of k + `strays` clients far apart, the k that are nearest to the most get a center each."""
    owner, _ = _nearest(instance, list(islice(far_apart(instance), instance.k + strays)))
    sizes = np.bincount(owner[instance.clients.mask])
    centers: list[int] = []
    for clump in np.argsort(-sizes, kind="stable")[: instance.k]:
        members = np.flatnonzero((owner == clump) & instance.clients.mask)
        centers.append(best_center(instance, members, centers)[0])
    return nearest_balls(instance, centers)


def far_apart(instance: Instance) -> Iterator[int]:
    """Gonzalez's traversal of the clients. It ends when all that are left are duplicates."""
    gap = np.where(instance.clients.mask, np.inf, 0.0)
    while gap.any():
        yield (client := int(gap.argmax()))
        np.minimum(gap, instance.row(client), out=gap)


def nearest_balls(instance: Instance, centers: Sequence[int]) -> Radii:
    """Each client goes to its nearest center, and the farthest are left out."""
    owner, gap = _nearest(instance, centers)
    kept = Outliers(instance).without_farthest(instance.clients.mask, gap)
    radii = np.zeros(len(centers))
    np.maximum.at(radii, owner[kept], gap[kept])
    return dict(zip(centers, radii.tolist(), strict=True))


def _nearest(instance: Instance, centers: Sequence[int]) -> tuple[Indices, Floats]:
    """For each point, the position of the first nearest center, and its distance."""
    owner, gap = np.zeros(instance.n, dtype=np.intp), np.full(instance.n, np.inf)
    for position, center in enumerate(centers):
        row = instance.row(center)
        owner[row < gap] = position
        np.minimum(gap, row, out=gap)
    return owner, gap
