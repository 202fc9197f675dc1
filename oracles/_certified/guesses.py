"""First solutions and first points, before any linear program is solved."""

import numpy as np

from sorverify.model._arrays import Floats, Indices

from .cover import Cover, Tick
from .sites import Sites

_RIM = 100
_CORE = 200


def farthest_first(sites: Sites, count: int, tick: Tick) -> list[int]:
    """Up to `count` clients, each as far as can be from those before it."""
    row, is_client = sites.row, sites.clients.mask
    points, gap = [int(np.where(is_client, row(0), -1).argmax())], np.where(is_client, np.inf, 0)
    while len(points) < count and np.minimum(gap, row(points[-1]), out=gap).any():
        tick()
        points.append(int(gap.argmax()))
    return points


def farthest_from(sites: Sites, center: int, count: int) -> Indices:
    """Up to `count` clients, from the farthest inward."""
    return _least(np.flatnonzero(sites.clients.mask), -sites.row(center), count)


def cover_near(sites: Sites, points: list[int], tick: Tick) -> Cover:
    """From centers as near to these points as the constraint allows."""
    chosen: list[int] = []
    for point in points:
        tick()
        center = sites.centers.cheapest_addition(chosen, sites.row(point), np.inf)
        chosen += [] if center is None else [center]
    return Cover(sites, dict.fromkeys(chosen, 0.0))


def peeled(sites: Sites, center: int) -> Cover:
    """One large ball near this center, and balls of radius 0 on the clients farthest from it."""
    row, rank = sites.row(center), sites.instance.k
    spared = rank - 1 + sum(sites.clients.budgets)
    rim = farthest_from(sites, center, _RIM + 2 * spared)
    core = _least(sites.centers.all, row, _CORE)
    if spared < len(rim):
        radii = -np.partition(-sites.block(core, rim), spared, axis=1)[:, spared]
        row = sites.row(center := int(core[radii.argmin()]))
    clients = np.flatnonzero(sites.clients.without_outliers(sites.clients.mask, row))
    farthest = _least(clients, -row, rank)
    centers = sites.instance.matroid.greedy(farthest, rank, start=[center])
    radius = max((row[point] for point in farthest if point not in centers), default=0.0)
    return Cover(sites, dict.fromkeys(centers, 0.0) | {center: radius})


def _least(points: Indices, values: Floats, count: int) -> Indices:
    """Up to so many of the points, from the least value up."""
    if count < len(points):
        points = points[np.argpartition(values[points], count)[:count]]
    return points[np.argsort(values[points], kind="stable")]
