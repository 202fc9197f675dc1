"""Mistakes with objectives, outliers, facilities, free centers and diameters."""

from dataclasses import replace
from typing import Any

import numpy as np

from sorverify import Instance, Solution, optimum, solve

from .plain import Balls


def _solved(instance: Instance, epsilon: float, **changes: Any) -> Balls:
    """A sound answer to a problem that is not quite the one posed."""
    return list(solve(replace(instance, **changes), "fpt-anytime", epsilon).balls)


def _optimal(instance: Instance, **changes: Any) -> Solution:
    oracle = "brute" if instance.n <= 9 else "certified"
    return optimum(replace(instance, **changes), oracle, time_limit=5).solution


def _fitted(instance: Instance, balls: Balls) -> Balls:
    rows = ((center, radius, instance.row(center)) for center, radius in balls)
    return [(center, float(row[row <= radius].max())) for center, radius, row in rows]


def sum_for_max(instance: Instance, epsilon: float) -> object:
    """Minimizes the sum of the radii, where the largest counts."""
    return _optimal(instance, objective="sum").balls


def farthest_from_the_last_center(instance: Instance, epsilon: float) -> object:
    """Farthest-first that looks only at the latest center."""
    centers = [0]
    while len(centers) < instance.k:
        centers.append(int(instance.row(centers[-1]).argmax()))
    return Solution.from_centers(instance, centers)


def max_for_squares(instance: Instance, epsilon: float) -> object:
    """Takes k-center's answer for the sum of squares."""
    balls = _optimal(instance, objective="max").balls
    return [(center, max(radius for _, radius in balls)) for center, _ in balls]


def epsilon_outside_the_power(instance: Instance, epsilon: float) -> object:
    """Claims 4 + epsilon for squares, where the analysis gives the square of 2 + epsilon."""
    return solve(instance, "fpt", epsilon)


def sum_for_a_high_norm(instance: Instance, epsilon: float) -> object:
    """Takes the best sum of radii for a norm."""
    return _optimal(instance, objective="sum").balls


def drops_the_farthest(instance: Instance, epsilon: float) -> object:
    """Leaves out the points farthest from the rest, and then clusters."""
    kept = np.argsort(instance.distances.sum(axis=0), kind="stable")[
        : max(0, instance.n - instance.z)
    ]
    return _solved(instance, epsilon, outliers=0, clients=kept.tolist())


def trims_afterwards(instance: Instance, epsilon: float) -> object:
    """Clusters all the points, and then leaves out those farthest from their centers."""
    return Solution.from_centers(instance, _optimal(instance, outliers=0).centers)


def one_outlier_too_many(instance: Instance, epsilon: float) -> object:
    """Tests the budget with <= after spending it."""
    return _solved(instance, epsilon, outliers=instance.z + 1)


def counts_repeated_outliers_once(instance: Instance, epsilon: float) -> object:
    """Merges equal points, and forgets how many each stands for."""
    firsts = [p for p in range(instance.n) if instance.row(p)[:p].all()]
    return _solved(instance, epsilon, clients=firsts)


def pools_the_colors(instance: Instance, epsilon: float) -> object:
    """Spends the budgets of all colors as one."""
    return _solved(instance, epsilon, colors=None, outliers=instance.z)


def least_budget_for_every_color(instance: Instance, epsilon: float) -> object:
    """Holds every color to the smallest budget."""
    assert isinstance(instance.outliers, dict)
    least = min(instance.outliers.values())
    return _solved(instance, epsilon, outliers=dict.fromkeys(instance.outliers, least))


def centers_at_clients(instance: Instance, epsilon: float) -> object:
    """Leaves out the exchange of pivots for facilities."""
    return _solved(instance, epsilon, facilities=None)


def covers_the_facilities(instance: Instance, epsilon: float) -> object:
    """Takes every point for a client."""
    return _solved(instance, epsilon, clients=None)


def only_nearest_facilities(instance: Instance, epsilon: float) -> object:
    """Drops every facility that is no client's nearest, and claims less than 3."""
    sites = list(instance.facilities)
    nearest = {sites[instance.row(client)[sites].argmin()] for client in instance.clients}
    return _optimal(instance, facilities=sorted(nearest or sites)).balls


def facility_keeps_the_radius(instance: Instance, epsilon: float) -> object:
    """Moves each center to the nearest facility, and does not widen its ball."""
    sites, radii = list(instance.facilities), dict[int, float]()
    for center, radius in _solved(instance, epsilon, facilities=None):
        site = sites[instance.row(center)[sites].argmin()]
        radii[site] = max(radius, radii.get(site, 0))
    return radii.items()


def _clusters(instance: Instance) -> list[Any]:
    labels = np.array(_optimal(instance).labels)
    assert instance.points is not None
    return [instance.points[labels == label] for label in set(labels.tolist()) - {-1}]


def centroid_for_the_center(instance: Instance, epsilon: float) -> object:
    """Centers each cluster at its mean, and claims 1.5."""
    return Solution.from_centers(instance, [each.mean(axis=0) for each in _clusters(instance)])


def half_the_diameter(instance: Instance, epsilon: float) -> object:
    """Takes the ball on a cluster's two farthest points to hold all of it."""
    balls = []
    for points in _clusters(instance):
        apart = np.linalg.norm(points[:, None] - points, axis=2)
        a, b = np.unravel_index(apart.argmax(), apart.shape)
        center = (points[a] + points[b]) / 2
        balls.append((center, 1.001 * np.linalg.norm(points[[a, b]] - center, axis=1).max()))
    return balls


def middle_of_the_bounding_box(instance: Instance, epsilon: float) -> object:
    """Centers each cluster in its bounding box, and claims 1.1."""
    middles = [(each.min(axis=0) + each.max(axis=0)) / 2 for each in _clusters(instance)]
    return Solution.from_centers(instance, middles)


def bound_of_centers_at_points(instance: Instance, epsilon: float) -> object:
    """Carries 2 + epsilon over from a solver that stops against the optimum at points."""
    return [(c, 2 * radius) for c, radius in _optimal(instance, measure="radius").balls]


def radii_for_diameters(instance: Instance, epsilon: float) -> object:
    """Takes an approximate sum of radii for a sum of diameters."""
    balls = [(c, 2 * r) for c, r in _optimal(instance, measure="radius").balls]
    labels = np.full(instance.n, -1)
    for number, (center, radius) in enumerate(_fitted(instance, balls)):
        labels[(labels < 0) & (instance.row(center) <= radius)] = number
    return Solution(labels=labels)


def cuts_the_widest_gaps(instance: Instance, epsilon: float) -> object:
    """Single linkage, which is optimal for diameters only on a line."""
    labels = np.arange(instance.n)
    for flat in np.argsort(instance.distances, axis=None, kind="stable"):
        if len(set(labels.tolist())) <= instance.k:
            break
        a, b = divmod(int(flat), instance.n)
        labels[labels == labels[b]] = labels[a]
    return Solution(labels=labels)


def k_center_for_diameters(instance: Instance, epsilon: float) -> object:
    """Minimizes the largest diameter, where their sum counts."""
    return _optimal(instance, objective="max")


_MAX, _FREE, _DIAMETER = {"objective": "max"}, {"measure": "free"}, {"measure": "diameter"}
_OUTLIERS, _COLORS, _FACILITIES = ({"features": f} for f in ("outliers", "colors", "facilities"))
#: Each with its problem, the ratio that it claims if not the default, and what else is posed.
MISTAKES: list[tuple[str, object, float | str | None, dict[str, str]]] = [
    ("sor", sum_for_max, None, _MAX),
    ("sor", farthest_from_the_last_center, 2, _MAX),
    ("sor", max_for_squares, None, {"objective": "power:2"}),
    ("sor", epsilon_outside_the_power, "4+eps", {"objective": "power:2"}),
    ("sor", sum_for_a_high_norm, None, {"objective": "norm:8"}),
    ("sor", drops_the_farthest, None, _OUTLIERS),
    ("sor", trims_afterwards, None, _OUTLIERS | _MAX),
    ("fair", one_outlier_too_many, None, _OUTLIERS),
    ("matroid", counts_repeated_outliers_once, None, _OUTLIERS),
    ("sor", pools_the_colors, None, _COLORS),
    ("matroid", least_budget_for_every_color, None, _COLORS | _MAX),
    ("fair", centers_at_clients, None, _FACILITIES),
    ("matroid", covers_the_facilities, None, _FACILITIES),
    ("sor", only_nearest_facilities, 2.9, _FACILITIES),
    ("sor", facility_keeps_the_radius, None, _FACILITIES),
    ("sor", centroid_for_the_center, 1.5, _FREE),
    ("sor", half_the_diameter, None, _FREE),
    ("sor", middle_of_the_bounding_box, 1.1, _FREE),
    ("sor", bound_of_centers_at_points, None, _FREE),
    ("sor", radii_for_diameters, None, _DIAMETER),
    ("sor", cuts_the_widest_gaps, None, _DIAMETER),
    ("sor", k_center_for_diameters, None, _DIAMETER),
]
