"""Instances whose geometry and constraint are laid out together, against one kind of mistake."""

from itertools import pairwise
from random import Random

from ..model import Instance, PointMetric
from .constraints import constraint_around, shuffled, some_loops
from .metrics import symmetric
from .planted import planted, radius_profile
from .transforms import constraint_on, in_any_order


def rims(rng: Random, problem: str, n: int, k: int) -> Instance:
    """The paper's worst case: every pivot on its cluster's rim."""
    return planted(rng, problem, n, k, "tight").instance


def decoy(rng: Random, problem: str, n: int, k: int) -> Instance:
    """The pivot's nearest allowed center lies away from its cluster.

    That costs three times the optimum even once the radii are shrunk to fit.
    """
    radius, slack = rng.randint(1000, 4000), rng.randint(0, 2)
    centers = [radius, slack - radius, *(100 * radius * i for i in range(1, k - 1))][:k]
    others = [0, 2 * (radius - slack), *(rng.randint(0, 2 * radius) for _ in range(n - k - 2))]
    points = [*others[: n - k], *centers[::-1]]
    constraint = constraint_around(rng, problem, n, range(n - k, n), loops=range(n))
    return Instance(PointMetric(points), constraint)


def contested(rng: Random, problem: str, n: int, k: int) -> Instance:
    """Far clusters whose handiest centers are the ones that other clusters cannot do without."""
    cluster_of = [*(i % max(1, k - 1) for i in range(n - k)), *range(k)]
    constraint = constraint_around(rng, problem, n, range(n - k, n))
    if rng.randint(0, 1):
        # A chain, which only a long augmenting path undoes: each rival copies the next center.
        roles = [n - k + (cluster + 1) % k for cluster in cluster_of[: n - k]]
        constraint = constraint_on(constraint, n, [*roles, *range(n - k, n)])
    width = rng.choice([0, 1, 1, 10])
    offsets = [rng.randint(0, width) for _ in range(n - k)] + [width] * k
    points = [1000 * cluster + offset for cluster, offset in zip(cluster_of, offsets, strict=True)]
    instance = Instance(PointMetric(points), constraint)
    return in_any_order(rng, instance) if rng.randint(0, 1) else instance


def overlapping(rng: Random, problem: str, n: int, k: int) -> Instance:
    """Balls of unequal radii that meet, so that one point can serve two pivots."""
    radii = [rng.choice([1, 0, 2, 3, 5, 10, 30]) for _ in range(k)]
    centers = [0]
    for left, right in pairwise(radii):
        centers.append(centers[-1] + rng.randint(0, 2 * (left + right) + 1))
    others = []
    for _ in range(n - k):
        cluster = rng.randint(0, k - 1)
        others.append(centers[cluster] + radii[cluster] * rng.choice([-1, 1, 0]))
    constraint = constraint_around(rng, problem, n, range(k), some_loops(rng, n))
    return in_any_order(rng, Instance(PointMetric([*centers, *others]), constraint))


def hubs(rng: Random, problem: str, n: int, k: int) -> Instance:
    """Clusters that are cheap only as one ball round their hub, beside lone outliers.

    Splitting a cluster, as k-center and k-means heuristics do, pays its radius many times.
    """
    radii = radius_profile(rng, rng.randint(1, k))
    count, gap = len(radii), 100 * sum(radii)
    cluster_of = [*range(count), *(rng.choice([0, i % count]) for i in range(n - count))]
    arms = rng.choice([n, k, k + 1])

    def distance(u: int, v: int) -> int:
        radius = radii[cluster_of[u]]
        if cluster_of[u] != cluster_of[v]:
            return gap
        # Any distances from r to 2r form a metric.
        if u < count:
            return radius
        return (
            2 * radius - (radius // 16 if (u - v) % arms == 0 else 0) - rng.randint(0, radius // 64)
        )

    constraint = constraint_around(rng, problem, n, range(k), some_loops(rng, n))
    return in_any_order(rng, Instance(symmetric(n, distance), constraint))


def duplicates(rng: Random, problem: str, n: int, k: int) -> Instance:
    """About k distinct places, so that the optimum is 0 or only just not."""
    places = [rng.randint(0, 20) for _ in range(max(1, k + rng.choice([0, -1, 1])))]
    points = [places[i % len(places)] if i <= k else rng.choice(places) for i in range(n)]
    basis = shuffled(rng, range(n))[:k] if rng.randint(0, 1) else range(k)
    constraint = constraint_around(rng, problem, n, basis, some_loops(rng, n))
    return in_any_order(rng, Instance(PointMetric(points), constraint))
