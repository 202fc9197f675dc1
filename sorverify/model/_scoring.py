"""From an answer in any form to the balls or the clusters that are checked and paid for."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Indices
from ._clusters import (
    OUTLIER,
    Ball,
    best_ball,
    diameter,
    distances_from,
    free_ball,
    held_by,
    is_ball,
    is_center,
    nearest_labels,
    radius_for,
)
from ._constraints import require_one_per_point
from ._errors import EffortLimitError
from ._instance import Instance
from ._roots import Interval


class Scored(NamedTuple):
    balls: Sequence[Ball]
    scoring: str = ""
    labels: Sequence[int] | None = None
    sizes: tuple[Interval, ...] | None = None


def score_balls(instance: Instance, balls: Sequence[Ball], tolerance: Fraction) -> Scored:
    """Malformed balls stay as they are, for the checker to name."""
    if instance.measure == "radius" or not all(is_ball(instance, ball) for ball in balls):
        return Scored(balls)
    if instance.measure == "diameter":
        scored = score_labels(instance, nearest_labels(instance, balls, tolerance).tolist())
        return scored._replace(scoring=f"each point is in the nearest ball; {scored.scoring}")
    return Scored([_made_exact(instance, ball) for ball in balls])


def _made_exact(instance: Instance, ball: Ball) -> Ball:
    """The instance's own distances are rounded. A ball that trusts them pays the ulp it lacks."""
    if not isinstance(ball.center, int):
        return ball
    members = np.flatnonzero(held_by(instance, ball) & instance.clients.mask)
    assert instance.points is not None
    radius = max(ball.radius, radius_for(instance, ball.center, members))
    return Ball(tuple(instance.points[ball.center].tolist()), radius)


def score_labels(
    instance: Instance, labels: Sequence[int], centers: Sequence[Any] | None = None
) -> Scored:
    """Where centers are points, those that come with the labels are the only ones used."""
    require_one_per_point("labels", len(labels), instance.n)
    kept = np.where(instance.clients.mask, labels, OUTLIER)
    clusters = _members(kept)
    if instance.measure == "radius":
        if centers and all(isinstance(center, int) for center in centers):
            return _at_own_centers(instance, clusters, centers)
        return _at_best_centers(instance, clusters)
    if instance.measure == "free":
        found = [free_ball(instance, members) for members in clusters]
        how = "each cluster costs the radius of its smallest enclosing ball"
        return Scored([ball for ball, _ in found], how, kept.tolist(), tuple(r for _, r in found))
    widths = (Fraction(diameter(instance, members)) for members in clusters)
    sizes = tuple(Interval(width, width) for width in widths)
    return Scored((), "each cluster costs its diameter", kept.tolist(), sizes)


def _at_best_centers(instance: Instance, clusters: Sequence[Indices]) -> Scored:
    if instance.problem != "sor":
        raise EffortLimitError(
            "labels name no centers, so they are no answer under quotas or a matroid; "
            "give centers or balls"
        )
    radii: dict[int, float] = {}
    for center, radius in (best_ball(instance, members) for members in clusters):
        radii[center] = max(radius, radii.get(center, 0.0))
    where = "data point" if instance.facilities.is_everything else "facility"
    how = f"each cluster is scored as the smallest ball round any {where} that holds it"
    return Scored([Ball(*each) for each in radii.items()], how)


def _at_own_centers(
    instance: Instance, clusters: Sequence[Indices], centers: Sequence[int]
) -> Scored:
    radii = dict.fromkeys(centers, 0.0)
    for members in clusters if all(is_center(instance, center) for center in radii) else ():
        radius, center = min((radius_for(instance, center, members), center) for center in radii)
        radii[center] = max(radius, radii[center])
    how = "each cluster is scored round the best of the answer's own centers"
    return Scored([Ball(*each) for each in radii.items()], how)


def score_centers(instance: Instance, centers: Sequence[Any]) -> Scored:
    distinct = list(dict.fromkeys(centers))
    if not all(is_center(instance, center) for center in distinct):
        return Scored([Ball(center, 0.0) for center in distinct])
    labels, least = np.full(instance.n, OUTLIER), np.full(instance.n, np.inf)
    for number, center in enumerate(distinct):
        distances = distances_from(instance, center)
        nearer = (distances < least) & instance.clients.mask
        labels[nearer], least[nearer] = number, distances[nearer]
    for _, clients, budget in instance.demands:
        labels[clients[np.argsort(-least[clients], kind="stable")[:budget]]] = OUTLIER
    how = "each point goes to its nearest center" + ", and the farthest are left out" * (
        instance.z > 0
    )
    if instance.measure == "diameter":
        scored = score_labels(instance, labels.tolist())
        return scored._replace(scoring=f"{how}; {scored.scoring}")
    balls = [
        Ball(center, radius_for(instance, center, np.flatnonzero(labels == number)))
        for number, center in enumerate(distinct)
    ]
    return Scored(score_balls(instance, balls, Fraction(0)).balls, how)


def _members(labels: Indices) -> list[Indices]:
    """The points of each cluster, in the order in which the clusters first appear."""
    order = np.argsort(labels, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    return sorted((each for each in groups if labels[each[0]] != OUTLIER), key=lambda m: m[0])
