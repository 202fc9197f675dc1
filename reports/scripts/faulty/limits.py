"""Solvers with a limit that their authors thought no input would reach."""

from collections.abc import Hashable

import numpy as np

from sorverify import Fair, Instance, Linear, solve

from .plain import Balls, padded


def _fpt(instance: Instance, epsilon: float) -> Balls:
    return list(solve(instance, "fpt", epsilon))


def _with_paths_of(most: int, instance: Instance, epsilon: float) -> Balls:
    """Matches the pivots of `fpt` to groups anew, and settles for one ball if that fails."""
    solution = solve(instance, "fpt", epsilon)
    assert solution.trace is not None
    groups, quotas = instance.groups or (), instance.quotas or {}
    offers = [
        sorted(np.flatnonzero(instance.row(p) <= r).tolist(), key=instance.row(p).__getitem__)
        for p, r in zip(solution.trace.pivots, solution.trace.radii, strict=True)
    ]
    holders: dict[Hashable, list[int]] = {group: [] for group in quotas}

    def augment(pivot: int, steps: int, seen: frozenset[Hashable]) -> bool:
        reachable = [g for g in dict.fromkeys(groups[p] for p in offers[pivot]) if g not in seen]
        for group in reachable:
            if len(holders[group]) < quotas[group]:
                holders[group].append(pivot)
                return True
        for group in reachable if steps else ():
            for seat, holder in enumerate(holders[group]):
                if augment(holder, steps - 1, seen.union(reachable)):
                    holders[group][seat] = pivot
                    return True
        return False

    if all(augment(pivot, most, frozenset()) for pivot in range(len(offers))):
        return list(solution)
    return padded(instance, list(solve(instance, "one-ball")))


def five_augmenting_steps(instance: Instance, epsilon: float) -> Balls:
    """Gives up on an augmenting path after five steps."""
    return _with_paths_of(5, instance, epsilon)


def sixteen_augmenting_steps(instance: Instance, epsilon: float) -> Balls:
    """Gives up on an augmenting path after sixteen steps."""
    return _with_paths_of(16, instance, epsilon)


def folds_the_case_of_labels(instance: Instance, epsilon: float) -> Balls:
    """Lowers and trims each label."""
    quotas: dict[str, int] = {}
    for group, count in (instance.quotas or {}).items():
        key = str(group).strip().lower()
        quotas[key] = quotas.get(key, 0) + count
    groups = [str(group).strip().lower() for group in instance.groups or ()]
    return _fpt(Instance(instance.metric, Fair(groups, quotas)), epsilon)


def ignores_large_fields(instance: Instance, epsilon: float) -> Balls:
    """Knows the fields of 2 and 3 elements, and takes any other for the rationals."""
    if isinstance(linear := instance.constraint, Linear) and linear.field > 3:
        instance = Instance(instance.metric, Linear(linear.vectors))
    return _fpt(instance, epsilon)


def float_rank(instance: Instance, epsilon: float) -> Balls:
    """Tests rational vectors by a floating-point rank, and settles for one ball on a no."""
    balls = _fpt(instance, epsilon)
    if isinstance(linear := instance.constraint, Linear) and not linear.field:
        vectors = np.array([linear.vectors[center] for center, _ in balls], dtype=float)
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        if np.linalg.matrix_rank(vectors) < len(balls):
            return list(solve(instance, "one-ball"))
    return balls
