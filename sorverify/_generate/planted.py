"""Instances of any size whose optimum is known by construction."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Literal, NamedTuple

from ..model import Instance, PointMetric, Solution
from .constraints import constraint_around, shuffled, some_loops

Style = Literal["any", "tight", "outliers"]
# Keeps every coordinate, and every sum of distances, exact in float64.
_MAX_GAP = 2**41


class Planted(NamedTuple):
    """An instance, and an optimal solution of it."""

    instance: Instance
    solution: Solution


@dataclass(frozen=True)
class _Member:
    cluster: int
    #: From the cluster's center.
    offset: tuple[int, ...]


def planted(rng: Random, problem: str, n: int, k: int, style: Style = "any") -> Planted:
    """k clusters, each with two opposite points on its rim, as far as n allows.

    The clusters are further apart than the sum of their radii, so an optimal solution spends one
    ball on each, and no ball that holds a cluster is smaller than the planted one.

    If tight, each cluster's first point is on its rim and only the planted centers are allowed.
    The paper's algorithms then pay twice each radius for SoR, and otherwise three times. With
    outliers, all clusters but one are single points, which a sample or a prefix misses.
    """
    tight, outliers = style == "tight", style == "outliers"
    axes = 1 if tight else rng.choice([1, 1, 2, 3])
    name = "euclidean" if axes == 1 else rng.choice(["manhattan", "chebyshev"])
    radii = radius_profile(rng, 1) + [0] * (k - 1) if outliers else radius_profile(rng, k)
    along = (0,) * (axes - 1)
    rims = _rims(rng, radii, n - k, along)
    centers = [_Member(cluster, (0, *along)) for cluster in range(k)]
    filling = _filling(rng, radii[:1] if outliers else radii, n - k - len(rims), axes)
    members = [*rims, *centers, *filling]
    if not tight:
        members = rng.choice([members, members[::-1], shuffled(rng, members)][outliers:])
    places = _places(rng, radii)
    points = [(places[m.cluster] + m.offset[0], *m.offset[1:]) for m in members]
    basis = [members.index(center) for center in centers]
    loops = range(n) if tight else some_loops(rng, n)
    instance = Instance(PointMetric(points, name), constraint_around(rng, problem, n, basis, loops))
    with_rim = {rim.cluster for rim in rims}
    return Planted(instance, Solution((basis[i], radii[i] * (i in with_rim)) for i in range(k)))


def radius_profile(rng: Random, k: int) -> list[int]:
    """k radii, largest first. A grid loses most on one large radius among tiny ones."""
    largest = rng.randint(1000, 4000) * rng.choice([1, 1, 1, 1, 1, 10**6])
    shape = rng.choice(["lone", "tiny", "tiny", "equal", "any", "falling", "small"])
    others = {
        "lone": lambda i: 0,
        "tiny": lambda i: rng.randint(1, 3),
        "equal": lambda i: largest - rng.randint(0, 1),
        "any": lambda i: rng.randint(0, largest),
        "falling": lambda i: largest // rng.randint(2, 5) ** i,
        "small": lambda i: rng.randint(0, largest // 8),
    }[shape]
    return sorted([largest, *map(others, range(1, k))], reverse=True)


def _rims(rng: Random, radii: Sequence[int], most: int, along: tuple[int, ...]) -> list[_Member]:
    rims = [
        _Member(cluster, (side * radius, *along))
        for cluster, radius in enumerate(radii)
        if radius
        for side in (-1, 1)
    ]
    if rng.randint(0, 1):
        # Where points are short: one for every small cluster, before any gets its second.
        rims[2:] = rims[2::2] + rims[3::2]
    return rims[:most]


def _filling(rng: Random, radii: Sequence[int], count: int, axes: int) -> list[_Member]:
    """Points within the balls. Clusters that get none are the ones that a sample misses."""
    filled = shuffled(rng, range(len(radii)))[: rng.randint(1, len(radii))]
    narrowing = axes * rng.choice([1, 1, 10])
    members = []
    for _ in range(count):
        cluster = rng.choice(filled)
        reach = radii[cluster] // narrowing
        members.append(_Member(cluster, tuple(rng.randint(-reach, reach) for _ in range(axes))))
    return members


def _places(rng: Random, radii: Sequence[int]) -> dict[int, int]:
    places, edge = {}, 0
    for cluster in shuffled(rng, range(len(radii))):
        places[cluster] = edge + radii[cluster]
        gap = min(sum(radii) * rng.choice([10, 1, 3, 100, 100, 10**7]), max(sum(radii), _MAX_GAP))
        edge += 2 * radii[cluster] + gap + 1
    return places
