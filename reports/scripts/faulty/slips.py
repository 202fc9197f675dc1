"""A sound core, `fpt`, with one slip in the code round it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sorverify import Cardinality, Fair, Instance, Solution, solve
from sorverify.model import PointMetric

from .plain import Balls


def _fpt(instance: Instance, epsilon: float) -> Solution:
    return solve(instance, "fpt", epsilon)


def _fitted(instance: Instance, epsilon: float) -> Balls:
    """`fpt`, with each radius shrunk to the farthest point within it."""
    rows = ((center, radius, instance.row(center)) for center, radius in _fpt(instance, epsilon))
    return [(center, float(row[row <= radius].max())) for center, radius, row in rows]


def _on(distances: ArrayLike, instance: Instance, epsilon: float) -> Balls:
    return _fitted(Instance.from_distances(distances, constraint=instance.constraint), epsilon)


def _on_points(points: list[int], instance: Instance, epsilon: float) -> Balls:
    if isinstance(metric := instance.metric, PointMetric):
        part = Instance.from_points(metric.points[points], metric.name, k=instance.k)
    else:
        part = Instance.from_distances(metric.block(points, points), k=instance.k)
    return [(points[center], radius) for center, radius in _fpt(part, epsilon)]


def _radii_through(change: Callable[[float], float], instance: Instance, epsilon: float) -> Balls:
    return [(center, change(radius)) for center, radius in _fitted(instance, epsilon)]


def float32_radii(instance: Instance, epsilon: float) -> Balls:
    """Keeps its radii in a float32 array."""
    return _radii_through(lambda radius: float(np.float32(radius)), instance, epsilon)


def integer_radii(instance: Instance, epsilon: float) -> Balls:
    """Keeps its radii in an integer array."""
    return _radii_through(int, instance, epsilon)


def rounds_to_nine_decimals(instance: Instance, epsilon: float) -> Balls:
    """Tidies its output."""
    return _radii_through(lambda radius: round(radius, 9), instance, epsilon)


def adds_an_absolute_margin(instance: Instance, epsilon: float) -> Balls:
    """Adds 1e-12 to each positive radius, to be safe."""
    return _radii_through(lambda radius: radius and radius + 1e-12, instance, epsilon)


def adds_one_percent(instance: Instance, epsilon: float) -> Balls:
    """Widens each radius by 1 %, to be safe."""
    return [(center, radius * 1.01) for center, radius in _fpt(instance, epsilon)]


def infinity_is_1e18(instance: Instance, epsilon: float) -> Balls:
    """Starts from a best cost of 1e18, and so may never find a better one."""
    solution = _fpt(instance, epsilon)
    return list(solution) if solution.cost < 1e18 else []


def squared_distances(instance: Instance, epsilon: float) -> Balls:
    """Saves the square roots, and so minimizes the sum of the squared radii."""
    d = instance.distances
    squared = _on(d**2, instance, epsilon)
    return [(c, float(d[c][d[c] ** 2 <= radius].max())) for c, radius in squared]


def assumes_euclidean(instance: Instance, epsilon: float) -> Balls:
    """Measures any coordinates with the Euclidean norm."""
    if instance.points is None:
        return _fitted(instance, epsilon)
    return _fitted(Instance.from_points(instance.points, constraint=instance.constraint), epsilon)


def expands_the_square(instance: Instance, epsilon: float) -> Balls:
    """On a line, computes distances as sqrt(x² - 2xy + y²), which cancels far from the origin."""
    if (x := instance.points) is None or x.shape[1] > 1:
        return list(_fpt(instance, epsilon))
    distances = np.sqrt(np.maximum((x**2 + x.T**2) - 2 * x * x.T, 0))
    noisy = Instance.from_distances(distances, constraint=instance.constraint)
    return list(_fpt(noisy, epsilon))


def floors_epsilon(instance: Instance, epsilon: float) -> Balls:
    """Never goes below epsilon = 0.05, to save time."""
    return list(_fpt(instance, max(epsilon, 0.05)))


def drops_epsilon_squared(instance: Instance, epsilon: float) -> Balls:
    """Spends epsilon twice, as if (1 + e)² were 1 + 2e. Only a large epsilon shows it."""
    return [(c, radius * (1 + epsilon / 4)) for c, radius in _fpt(instance, epsilon / 2)]


def caps_k(instance: Instance, epsilon: float) -> Balls:
    """Never opens more than five balls, to save time."""
    return list(_fpt(Instance(instance.metric, Cardinality(min(instance.k, 5))), epsilon))


def needs_two_points(instance: Instance, epsilon: float) -> Balls:
    """Scales by the smallest positive distance, which there need not be."""
    unit = 2.0 ** np.frexp(min(d for d in instance.row(0).tolist() if d > 0))[1]
    return [(c, radius * unit) for c, radius in _on(instance.distances / unit, instance, epsilon)]


def subsamples(instance: Instance, epsilon: float) -> Balls:
    """Past 2,000 points, clusters every second one and widens the balls to hold the rest."""
    if instance.n <= 2000:
        return list(_fpt(instance, epsilon))
    radii = dict(_on_points(list(range(0, instance.n, 2)), instance, epsilon))
    rows = instance.metric.block(list(radii))
    owner = (rows - np.array([*radii.values()])[:, None]).argmin(axis=0)
    return [(c, float(rows[i][owner == i].max(initial=0))) for i, c in enumerate(radii)]


def drops_the_last_chunk(instance: Instance, epsilon: float) -> Balls:
    """Reads the points in chunks of 256, and forgets an incomplete last one."""
    if instance.n < 256:
        return list(_fpt(instance, epsilon))
    return _on_points(list(range(instance.n // 256 * 256)), instance, epsilon)


def falls_back_when_large(instance: Instance, epsilon: float) -> Balls:
    """Past 100 points, settles for farthest-first."""
    return list(solve(instance, "fpt" if instance.n <= 100 else "farthest-first", epsilon))


def byte_indices(instance: Instance, epsilon: float) -> Balls:
    """Keeps its centers in an array of bytes."""
    return [(center % 256, radius) for center, radius in _fpt(instance, epsilon)]


def forgets_that_it_sorted(instance: Instance, epsilon: float) -> Balls:
    """Sorts the points by their distance from the first, and returns the sorted positions."""
    order = np.argsort(instance.row(0), kind="stable").tolist()
    return [(order.index(center), radius) for center, radius in _fpt(instance, epsilon)]


def drops_duplicates(instance: Instance, epsilon: float) -> Balls:
    """Keeps the first of several points in one place, whatever their groups."""
    first = (instance.distances == 0).argmax(axis=1)
    return list({int(first[center]): radius for center, radius in _fpt(instance, epsilon)}.items())


def sorts_the_labels(instance: Instance, epsilon: float) -> Balls:
    """Pairs the sorted labels with the quotas in the order given."""
    quotas = instance.quotas or {}
    paired = dict(zip(sorted(quotas, key=str), quotas.values(), strict=True))
    return list(_fpt(Instance(instance.metric, Fair(instance.groups or (), paired)), epsilon))


def ignores_k(instance: Instance, epsilon: float) -> Balls:
    """The best single ball."""
    return list(solve(instance, "one-ball"))


def best_of_two_heuristics(instance: Instance, epsilon: float) -> Balls:
    """Farthest-first for each number of centers up to k, or one ball, whichever is cheapest."""
    tries = [
        solve(Instance(instance.metric, Cardinality(k + 1)), "farthest-first")
        for k in range(instance.k)
    ]
    return list(min([solve(instance, "one-ball"), *tries], key=lambda solution: solution.cost))


class RemembersByDistances:
    """Caches its answers under the distances alone."""

    def __init__(self) -> None:
        self._answers: dict[bytes, Balls] = {}

    def __call__(self, instance: Instance, epsilon: float) -> Balls:
        key = instance.distances.tobytes()
        if key not in self._answers:
            self._answers[key] = list(_fpt(instance, epsilon))
        return self._answers[key]
