"""The form in which a solver reads distances."""

from dataclasses import replace

import numpy as np

from ..model import InputError, Instance, MatrixMetric, PointMetric
from ..model._errors import suggestion

SPACES = ("any", "coordinates", "euclidean", "distances")


def presented(instance: Instance, space: str) -> Instance:
    """The same problem with the very same distances, for a solver that reads only this space."""
    if space not in SPACES:
        raise InputError(f"space: unknown space {space!r:.60}; {suggestion(space, SPACES)}")
    if space == "euclidean" and (found := why_not_euclidean(instance)):
        raise InputError(f"space: the solver reads Euclidean coordinates, and {found}")
    if space == "distances" and not isinstance(instance.metric, MatrixMetric):
        if instance.measure == "free":
            raise InputError(
                "space: the solver reads distances, and measure free needs coordinates"
            )
        return replace(instance, metric=MatrixMetric(instance.distances))
    if space == "coordinates" and instance.points is None:
        # Any metric is the Chebyshev distance between the rows of its matrix (Fréchet).
        embedded = PointMetric(instance.distances, "chebyshev")
        if not np.array_equal(embedded.matrix, instance.distances):
            raise InputError(
                "space: the solver reads coordinates, and none give exactly these distances"
            )
        return replace(instance, metric=embedded)
    return instance


def why_not_euclidean(instance: Instance) -> str:
    """Empty if it is."""
    if not isinstance(metric := instance.metric, PointMetric):
        return "this instance has only distances"
    return "" if metric.name == "euclidean" else f"this instance's metric is {metric.name}"
