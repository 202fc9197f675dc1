"""An instance: distances, and a constraint on the centers."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from numpy.typing import ArrayLike

from ._arrays import Floats, finite_array
from ._constraints import Constraint, Fair, Partition, Problem, require_one_per_point
from ._errors import InputError
from ._graphs import networkx_metric, node_attribute
from ._metrics import Metric, PointMetric
from ._specs import ConstraintLike, choose_constraint

if TYPE_CHECKING:
    import networkx as nx


class ConstraintOptions(TypedDict, total=False):
    """Give `k` for SoR, `groups` and `quotas` for FairSoR, or any `constraint`."""

    k: int | None
    groups: Iterable[Hashable] | None
    quotas: Mapping[Any, int] | None
    constraint: ConstraintLike | None


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A SoR, FairSoR or MatSoR problem on the points 0..n-1."""

    metric: Metric
    constraint: Constraint
    _: KW_ONLY
    name: str = ""
    #: A name per point, for output only.
    labels: tuple[str, ...] | None = None
    #: What the reader chose or mended, for the user to see.
    notices: tuple[str, ...] = ()
    #: The rank: the most centers that a solution can have.
    k: int = field(init=False)

    def __post_init__(self) -> None:
        try:
            self.constraint.validate(self.n)
        except InputError as error:
            raise InputError(f"constraint: {error}") from None
        if self.labels is not None:
            require_one_per_point("labels", len(self.labels), self.n)
        object.__setattr__(self, "k", self.constraint.rank(self.n))
        if self.k == 0:
            raise InputError("constraint: its rank is 0, so no point may be a center")

    @classmethod
    def from_points(
        cls, points: ArrayLike, metric: str = "euclidean", **options: Unpack[ConstraintOptions]
    ) -> Instance:
        """From a row of coordinates per point. With a data frame, `groups` may name a column."""
        from ._intake.frames import frame_column, frame_points, is_frame

        if not is_frame(points):
            return cls(PointMetric(points, metric), choose_constraint(**options))
        group = options.get("groups")
        if isinstance(group, str):
            options["groups"] = frame_column(points, group)
        else:
            # A column that is passed as the groups is no coordinate either.
            group = getattr(group, "name", None)
        array, labels, notices = frame_points(points, metric, group)
        constraint = choose_constraint(**options)
        return cls(PointMetric(array, metric), constraint, labels=labels, notices=notices)

    @classmethod
    def from_distances(cls, distances: ArrayLike, **options: Unpack[ConstraintOptions]) -> Instance:
        """From a symmetric matrix, square or condensed. Rounding is mended, with a notice."""
        from ._intake.frames import frame_distances, frame_labels, is_frame
        from ._intake.mending import from_condensed, mended_metric

        labels = None
        if is_frame(distances):
            distances, labels = frame_distances(distances), frame_labels(distances)
        array = finite_array(distances, "distances")
        metric, notices = mended_metric(from_condensed(array) if array.ndim == 1 else array)
        return cls(metric, choose_constraint(**options), labels=labels, notices=notices)

    @classmethod
    def from_graph(
        cls, graph: nx.Graph[Any], weight: str = "weight", **options: Unpack[ConstraintOptions]
    ) -> Instance:
        """From shortest paths in a networkx graph. `groups` may name a node attribute.

        Points are numbered in node order, and labelled with the nodes' names.
        """
        if isinstance(group := options.get("groups"), str):
            options["groups"] = node_attribute(graph, group)
        constraint = choose_constraint(**options)
        metric, notices = networkx_metric(graph, weight)
        return cls(metric, constraint, labels=tuple(map(str, graph)), notices=tuple(notices))

    @property
    def n(self) -> int:
        return self.metric.n

    @property
    def problem(self) -> Problem:
        return self.constraint.problem

    @property
    def distances(self) -> Floats:
        """The read-only n by n matrix, built on first use."""
        return self.metric.matrix

    @property
    def points(self) -> Floats | None:
        return self.metric.points

    @property
    def groups(self) -> tuple[Hashable, ...] | None:
        return self.constraint.groups if isinstance(self.constraint, Partition) else None

    @property
    def quotas(self) -> dict[Hashable, int] | None:
        return self.constraint.quotas if isinstance(self.constraint, Fair) else None

    @cached_property
    def non_loops(self) -> tuple[int, ...]:
        """The points that may be a center at all."""
        return tuple(point for point in range(self.n) if self.constraint.allows([point]))

    def row(self, point: int) -> Floats:
        """The distances from one point to all, without building the matrix."""
        return self.metric.row(point)

    def is_independent(self, centers: Iterable[int]) -> bool:
        """Whether these are distinct points that the constraint allows together."""
        points = [operator.index(center) for center in centers]
        valid = len(set(points)) == len(points) and all(0 <= p < self.n for p in points)
        return valid and self.constraint.allows(points)

    def closure(self) -> Instance:
        """The same instance on shortest-path distances."""
        return replace(self, metric=self.metric.closure())

    def point_name(self, point: int) -> str:
        """The point's number, and its label if it has one."""
        if self.labels is None or not 0 <= point < self.n or self.labels[point] == str(point):
            return str(point)
        return f"{point} ({self.labels[point]})"

    def __repr__(self) -> str:
        name = f"{self.name!r}, " if self.name else ""
        return f"Instance({name}{self.problem}, n={self.n}, k={self.k})"
