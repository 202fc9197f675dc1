"""The hard cores that the gate presents: the families, the shapes, and those with a large k."""

from random import Random

import numpy as np

from ..model import Cardinality, Constraint, Instance, MatrixMetric, Metric, PointMetric
from ..model._specs import constraint_from_spec
from .constraints import constraint_around, shuffled, some_loops
from .families import build
from .knots import KNOTS
from .layouts import as_coordinates
from .role_cores import ROLE_CORES
from .shapes import SHAPES
from .transforms import constraint_on, variant_on

#: The families on which a wrong step costs the most.
TRAPS = ("rims", "contested", "overlapping", "hubs", "clusters", "planted")
# Longer chains have an optimum of 0, which a search finds without trying any radii.
_MAX_WIDE_SITES = 7


def build_core(name: str, rng: Random, kind: str, n: int, k: int) -> Instance:
    """`kind` is a problem or a type of matroid. A k above n stays as it is only for SoR."""
    if name in ROLE_CORES:
        return ROLE_CORES[name][1](rng, kind, n, min(k, n))
    if name not in (*SHAPES, *_AT_ANY_K):
        return build(name, rng, kind, n, k)
    rank = min(k, n)
    if name in SHAPES:
        points = SHAPES[name](np.random.default_rng(rng.getrandbits(64)), n, rank)
        basis = shuffled(rng, range(n))[:rank]
        constraint = constraint_around(rng, kind, n, basis, some_loops(rng, n))
        core = Instance(PointMetric(points), constraint)
    else:
        core = _AT_ANY_K[name](rng, kind, n, rank)
    return Instance(core.metric, Cardinality(k)) if kind == "sor" else core


def _chain(rng: Random, kind: str, n: int, k: int) -> Instance:
    """k far sites, each with its own center and a rival that stands in for the next site's.

    The last site has no rival. If the rivals are taken first, one augmenting path through every
    site is the only way to serve it.
    """
    rivals = [(site, site + 1) for site in range(k - 1)][max(0, 2 * k - 1 - n) :]
    members = [*rivals, *((site, site) for site in range(k))]
    members += [rng.choice(members) for _ in range(n - len(members))]
    if rng.randint(0, 1):
        members.sort(key=lambda member: member[0])
    wide = rng.choice([(), (), [rng.randrange(k)], range(k)]) if k <= _MAX_WIDE_SITES else ()
    points = [1000 * site + (site == role and site in wide) for site, role in members]
    free = _with_free_points(constraint_around(rng, kind, 1, [0]), 1, k - 1, shared=False)
    if kind in KNOTS and rng.randint(0, 2):
        free = constraint_around(rng, kind, k, range(k))
    return Instance(PointMetric(points), constraint_on(free, k, [role for _, role in members]))


def _satellites(rng: Random, kind: str, n: int, k: int) -> Instance:
    """A small trap, and far lone points that use up the rest of k."""
    lone = max(0, k - rng.randint(1, 3))
    trap = build(rng.choice([*TRAPS, "hubs", "decoy"]), rng, kind, n - lone, k - lone)
    inner = as_coordinates(trap.metric)
    gap = np.ceil(min(20 * (np.ptp(inner.points, axis=0).sum() + 1), 2.0**42))
    far = np.tile(inner.points.max(axis=0), (lone, 1))
    far[:, 0] += gap * np.cumsum([rng.randint(1, 3) for _ in range(lone)])
    metric: Metric = PointMetric(np.vstack([inner.points, far]), inner.name)
    if trap.points is None:
        metric = MatrixMetric(metric.matrix)
    constraint = _with_free_points(trap.constraint, trap.n, lone, shared=rng.random() < 0.5)
    return Instance(metric, constraint, **variant_on(trap, [*range(trap.n), *[0] * lone]))


def _close_call(rng: Random, kind: str, n: int, k: int) -> Instance:
    """k + 1 sites, so one pair must share a ball, and every other pair costs several times more.

    Each site steps off into a column of its own, by a long way or a short one. Only the closest
    pair differs where the data varies most. So whatever blurs the distances picks another pair.
    """
    sites = np.zeros((k + 1, k))
    short, long = rng.choice([(5, 100), (10, 100), (30, 10_000)])
    far = rng.randint(k // 2, max(k // 2, k - 2))
    for site in range(1, k):
        is_far = site <= far
        sites[site] = sites[rng.choice([0, 0, site - 1]) if is_far else rng.randrange(site)]
        sites[site, site] = rng.randint(long, 2 * long) if is_far else rng.randint(short, 2 * short)
    sites[k] = sites[rng.randrange(k)]
    sites[k, rng.choice([min(1, k - 1), rng.randint(0, far)])] += 1
    members = [*range(min(n, k + 1)), *(rng.randint(0, k) for _ in range(n - k - 1))]
    constraint = constraint_around(rng, kind, n, range(k), some_loops(rng, n))
    return Instance(PointMetric(sites[members]), constraint)


def _spokes(rng: Random, kind: str, n: int, k: int) -> Instance:
    """Long arms from one hub, each with a center on it. One ball does it; k balls pay k times."""
    hubs = int(k > 2 and rng.randint(0, 3) > 0)
    arms = np.kron(np.eye((k + 1) // 2), [[1], [-1]])[: k - hubs]
    inner = [*arms * rng.choice([380, 480] if hubs else [1, 10, 50]), *arms[:hubs] * 0]
    reaches = [rng.randint(950, 1000) if i < k else rng.randint(500, 1000) for i in range(n - k)]
    outer = [arms[i % len(arms)] * reach for i, reach in enumerate(reaches)]
    loops = rng.choice([range(n), range(n), some_loops(rng, n)])
    metric = PointMetric([*inner, *outer], "manhattan")
    return Instance(metric, constraint_around(rng, kind, n, range(k), loops))


def _with_free_points(constraint: Constraint, n: int, count: int, *, shared: bool) -> Constraint:
    """With `count` more points that every basis holds. If `shared`, they make one large quota."""
    spec, new = constraint.to_spec(n), range(n, n + count)
    for field in spec.keys() & {"k", "rank"}:
        spec[field] += count
    if "groups" in spec:
        groups = [f"free{0 if shared else point}" for point in new]
        counts = spec["quotas" if "quotas" in spec else "capacities"]
        counts.update({group: groups.count(group) for group in groups})
        spec["groups"] += groups
    if "sets" in spec:
        spec["sets"] += [[point] for point in new]
        spec["capacities"] += [1] * count
    if "edges" in spec:
        spec["edges"] += [[0 if shared or p == n else f"v{p - 1}", f"v{p}"] for p in new]
    if "neighbors" in spec:
        spec["neighbors"] += [[f"s{point}"] for point in new]
    if "vectors" in spec:
        zeros = [0] * len(spec["vectors"][0])
        spec["vectors"] = [vector + [0] * count for vector in spec["vectors"]]
        spec["vectors"] += [zeros + [int(point == other) for other in new] for point in new]
    if "bases" in spec:
        spec["bases"] = [[*basis, *new] for basis in spec["bases"]]
    return constraint_from_spec(spec)


_AT_ANY_K = {
    "chain": _chain,
    "satellites": _satellites,
    "close-call": _close_call,
    "spokes": _spokes,
}
