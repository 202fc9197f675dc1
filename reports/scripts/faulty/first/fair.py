"""Faulty solvers for FairSoR."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from sorverify import Instance
from sorverify.model import MatrixMetric

from .common import Balls, among, approximate, exact, fill, grow, remeasure


def deduplicate_across_groups(instance: Instance, epsilon: float) -> Balls:
    """Keeps one of the points at each location, though its twins may be in other groups."""
    assert instance.groups is not None
    assert instance.quotas is not None
    quotas = instance.quotas
    eligible = np.array([quotas[group] > 0 for group in instance.groups])
    order = np.argsort(~eligible, kind="stable")
    first = np.unique(instance.distances[order], axis=0, return_index=True)[1]
    return fill(instance, among(instance, np.sort(order[first]), epsilon))


def quotas_sorted_as_text(instance: Instance, epsilon: float) -> Balls:
    """Numbers the groups in sorted order but sorts the quotas as text, where 10 precedes 2."""
    assert instance.groups is not None
    assert instance.quotas is not None
    codes = np.unique(np.array(instance.groups), return_inverse=True)[1]
    present = set(instance.groups)
    by_name = {str(g): quota for g, quota in instance.quotas.items() if g in present}
    quotas = {code: by_name[name] for code, name in enumerate(sorted(by_name))}
    encoded = Instance.from_distances(instance.distances, groups=codes.tolist(), quotas=quotas)
    return approximate(encoded, epsilon)


def zero_quota_points_last(instance: Instance, epsilon: float) -> Balls:
    """Leaves groups with quota 0 out of the search, and only then grows balls to cover them."""
    assert instance.groups is not None
    assert instance.quotas is not None
    quotas = instance.quotas
    kept = [point for point, group in enumerate(instance.groups) if quotas[group] > 0]
    return grow(instance, among(instance, kept, epsilon))


def match_after_clustering(instance: Instance, epsilon: float) -> Balls:
    """Matches one unconstrained solution to the quotas, instead of matching inside the search."""
    assert instance.groups is not None
    assert instance.quotas is not None
    groups, distances = instance.groups, instance.distances
    free = exact(Instance.from_distances(distances, k=instance.k))
    slots = [group for group, quota in instance.quotas.items() for _ in range(quota)]
    members = [[p for p, group in enumerate(groups) if group == slot] for slot in slots]
    reach = np.array([distances[distances[c] <= r].max(axis=0) for c, r in free])
    costs = np.column_stack([reach[:, points].min(axis=1) for points in members])
    radii: dict[int, float] = {}
    for ball, slot in zip(*linear_sum_assignment(costs), strict=False):
        center = members[slot][int(reach[ball, members[slot]].argmin())]
        radii[center] = max(radii.get(center, 0.0), float(reach[ball, center]))
    return fill(instance, list(radii.items()))


def sixteen_bit_matrix(instance: Instance, epsilon: float) -> Balls:
    """Packs whole-number distances into uint16 for an exact search, where long ones wrap round."""
    distances = instance.distances
    if (distances != np.floor(distances)).any():
        return exact(instance)
    packed = distances.astype(np.int64).astype(np.uint16)
    proxy = Instance(MatrixMetric(packed), instance.constraint)
    return remeasure(instance, proxy, exact(proxy))


def farthest_first_padding(instance: Instance, epsilon: float) -> Balls:
    """Fills quotas with each group's farthest point, which may be a center already if at 0."""
    assert instance.groups is not None
    assert instance.quotas is not None
    groups, distances = instance.groups, instance.distances
    balls: Balls = []
    covered = np.zeros(instance.n, dtype=bool)
    for center, radius in sorted(approximate(instance, epsilon), key=lambda ball: -ball[1]):
        inside = distances[center] <= radius
        if (inside & ~covered).any():
            balls.append((center, radius))
            covered |= inside
    for group, quota in instance.quotas.items():
        members = [point for point in range(instance.n) if groups[point] == group]
        for _ in range(quota - sum(groups[center] == group for center, _ in balls)):
            gaps = distances[np.ix_([center for center, _ in balls], members)].min(axis=0)
            balls.append((members[int(gaps.argmax())], 0.0))
    return balls
