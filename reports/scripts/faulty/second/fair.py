"""Faulty solvers for FairSoR. Each has one mistake."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from sorverify import Fair, Instance, Partition
from sorverify.model import MatrixMetric

from .common import Balls, padded, refit, sound, under


def _parts(instance: Instance) -> tuple[tuple[Hashable, ...], dict[Hashable, int]]:
    groups, quotas = instance.groups, instance.quotas
    assert groups is not None
    assert quotas is not None
    return groups, {group: quotas[group] for group in quotas if group in groups}


def fixed_width_labels(instance: Instance, epsilon: float) -> Balls:
    """Keeps group names in 8-character fields, so names with a long common prefix merge."""
    groups, quotas = _parts(instance)
    table: Counter[str] = Counter()
    for group, quota in quotas.items():
        table[f"{group!s:.8}"] += quota
    return under(instance, Fair([f"{group!s:.8}" for group in groups], table), epsilon)


def factor_level_order(instance: Instance, epsilon: float) -> Balls:
    """Codes groups in text order (1, 10, 2) but lists their quotas in numeric order."""
    groups, quotas = _parts(instance)
    levels = sorted(map(str, quotas))
    names: list[Any] = list(quotas)
    numeric = all(isinstance(name, int) for name in names)
    wanted = [quotas[name] for name in (sorted(names) if numeric else sorted(names, key=str))]
    codes = [levels.index(str(group)) for group in groups]
    return under(instance, Fair(codes, dict(enumerate(wanted))), epsilon)


def nearest_center_cleanup(instance: Instance, epsilon: float) -> Balls:
    """Ends by moving each point to its nearest center, which can inflate every spare ball."""
    centers = [(center, 0.0) for center, _ in sound(instance, epsilon)]
    return refit(instance, centers, instance.distances)


def quotas_from_shares(instance: Instance, epsilon: float) -> Balls:
    """Passes quotas as shares of k, and truncates their running float sum to get them back."""
    groups, quotas = _parts(instance)
    shares = np.array(list(quotas.values())) / instance.k
    ends = (np.cumsum(shares) * instance.k).astype(int)
    ends[-1] = instance.k
    counts = [int(count) for count in np.diff(ends, prepend=0)]
    return under(instance, Fair(groups, dict(zip(quotas, counts, strict=True))), epsilon)


def duplicates_lose_their_group(instance: Instance, epsilon: float) -> Balls:
    """Keeps one record per location, though records at one place may be in different groups."""
    groups, quotas = _parts(instance)
    kept = np.unique((instance.distances == 0).argmax(axis=1))
    left = [groups[int(point)] for point in kept]
    reduced = Instance(
        MatrixMetric(instance.distances[np.ix_(kept, kept)]),
        Partition(left, {group: quotas[group] for group in left}),
    )
    balls = [(int(kept[c]), radius) for c, radius in sound(reduced, epsilon)]
    return padded(instance, refit(instance, balls, instance.distances), range(instance.n))


def spare_centers_from_neighbors(instance: Instance, epsilon: float) -> Balls:
    """Fills unused quota only from the centers' 32 nearest neighbors, which may lack a group."""
    covered = np.zeros(instance.n, dtype=bool)
    needed: Balls = []
    for center, radius in sorted(sound(instance, epsilon), key=lambda ball: -ball[1]):
        members = instance.row(center) <= radius
        if (members & ~covered).any():
            needed.append((center, radius))
            covered |= members
    nearby = [int(p) for c, _ in needed for p in np.argsort(instance.row(c), kind="stable")[:33]]
    return padded(instance, needed, nearby)
