"""Faulty solvers for exact group quotas."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from sorverify import Instance
from sorverify.model import Cardinality, Fair

from .common import Balls, cost, merged, owners, padded, require_at_most, solved, solved_on
from .exact import optimal
from .guessing import Offer, Rules, guessed


def _numbered_groups(instance: Instance) -> tuple[list[int], list[int]]:
    """The number of each point's group, and the quota of each group."""
    partition = instance.constraint.as_partition(instance.n)
    assert partition is not None
    return partition[0].tolist(), partition[1]


def matching_rules(instance: Instance) -> Rules:
    """Sound rules: a pivot is offered the nearest point of each group, and matched to a seat."""
    group, quotas = _numbered_groups(instance)
    members = [np.flatnonzero(np.equal(group, each)) for each, quota in enumerate(quotas) if quota]

    def candidates(pivot: int) -> list[int]:
        row = instance.row(pivot)
        return sorted((int(each[row[each].argmin()]) for each in members), key=lambda p: row[p])

    def assign(offers: Sequence[Offer]) -> list[int] | None:
        chosen: dict[int, int] = {}

        def seat(index: int, visited: set[int]) -> bool:
            for point in offers[index]:
                if group[point] in visited:
                    continue
                visited.add(group[point])
                seated = [other for other, each in chosen.items() if group[each] == group[point]]
                if len(seated) < quotas[group[point]] or any(seat(i, visited) for i in seated):
                    chosen[index] = point
                    return True
            return False

        if all(seat(index, set()) for index in range(len(offers))):
            return [chosen[index] for index in range(len(offers))]
        return None

    return Rules(3, candidates, assign, group.__getitem__)


def seats_pivots_greedily(instance: Instance, epsilon: float) -> Balls:
    """Gives each pivot in turn the nearest group with a free seat, and never moves one again."""
    group, quotas = _numbered_groups(instance)

    def assign(offers: Sequence[Offer]) -> list[int] | None:
        free, centers = list(quotas), []
        for offer in offers:
            center = next((point for point in offer if free[group[point]]), None)
            if center is None:
                return None
            free[group[center]] -= 1
            centers.append(center)
        return centers

    rules = replace(matching_rules(instance), assign=assign, kind=int)
    return padded(instance, merged(guessed(instance, epsilon, rules)))


def opens_a_shared_center_twice(instance: Instance, epsilon: float) -> Balls:
    """Takes the matched centers to be distinct, though two pivots can get the same point."""
    return padded(instance, guessed(instance, epsilon, matching_rules(instance)))


def drops_duplicates_across_groups(instance: Instance, epsilon: float) -> Balls:
    """Keeps only the first of equal points, so a group loses the places that it shares."""
    assert instance.groups is not None
    assert instance.quotas is not None
    rows = instance.distances if instance.points is None else instance.points
    kept = np.sort(np.unique(rows, axis=0, return_index=True)[1])
    groups = [instance.groups[point] for point in kept]
    quotas = {label: min(size, instance.quotas[label]) for label, size in Counter(groups).items()}
    if not any(quotas.values()):
        return solved(instance, epsilon)
    return padded(instance, solved_on(instance, kept, Fair(groups, quotas), epsilon))


def _natural_order(label: Hashable) -> tuple[float, str]:
    return (label, "") if isinstance(label, int) else (np.inf, str(label))


def sorts_group_numbers_as_text(instance: Instance, epsilon: float) -> Balls:
    """Orders the groups as text but their quotas by number, so that 10 gets the quota of 2."""
    assert instance.groups is not None
    assert instance.quotas is not None
    sizes = Counter(instance.groups)
    counts = [instance.quotas[label] for label in sorted(sizes, key=_natural_order)]
    pairs = zip(sorted(sizes, key=str), counts, strict=True)
    quotas = {label: min(count, sizes[label]) for label, count in pairs}
    return solved(Instance(instance.metric, Fair(instance.groups, quotas)), epsilon)


def repairs_an_unconstrained_answer(instance: Instance, epsilon: float) -> Balls:
    """Fixes the clusters without the quotas, and only then matches them to groups at least cost."""
    require_at_most(3000, instance.n, "points")
    group, quotas = _numbered_groups(instance)
    seats = [np.flatnonzero(np.equal(group, g)) for g in np.repeat(range(len(quotas)), quotas)]

    def seated(labels: Sequence[int]) -> Balls:
        reach = [instance.distances[np.equal(labels, each)].max(axis=0) for each in set(labels)]
        prices = np.array([[row[seat].min() for seat in seats] for row in reach])
        return merged(
            (int(seats[j][reach[i][seats[j]].argmin()]), float(prices[i, j]))
            for i, j in zip(*linear_sum_assignment(prices), strict=True)
        )

    free = solved(Instance(instance.metric, Cardinality(instance.k)), epsilon)
    answers = seated(owners(instance, free).tolist()), seated([0] * instance.n)
    return padded(instance, min(answers, key=cost))


def memoizes_without_the_groups(instance: Instance, epsilon: float) -> Balls:
    """Remembers a search state by how many seats are left, and not by whose seats they are."""
    return optimal(instance, remembered=sum)
