"""An instance: distances, a constraint on the centers, and what is to be covered at what cost."""

from __future__ import annotations

import copy
import operator
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Final, Unpack, cast

from numpy.typing import ArrayLike

from ._arrays import Floats, finite_array
from ._constraints import Constraint, Fair, Partition, Problem, require_one_per_point
from ._constraints import labels as label_list
from ._errors import InputError
from ._graphs import networkx_metric, node_attribute
from ._independence import require_matroid
from ._metrics import Metric, PointMetric
from ._numbers import show
from ._objective import SUM, Objective
from ._posing import FEATURES, MEASURES, Options, Variant, require_centers, require_measurable
from ._roles import Demand, PointSet, Restricted, demands_of, outlier_counts
from ._specs import choose_constraint

if TYPE_CHECKING:
    import networkx as nx


__all__ = ["FEATURES", "MEASURES", "Instance", "Variant"]

_PER_POINT: Final = ("groups", "colors")
_EVERY_POINT: Any = None


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Instance:
    """A SoR, FairSoR or MatSoR problem on the points 0..n-1, or a variant of one."""

    metric: Metric
    constraint: Constraint
    _: KW_ONLY
    name: str = ""
    #: A name per point, for output only.
    labels: tuple[str, ...] | None = None
    #: What the reader chose or mended, for the user to see.
    notices: tuple[str, ...] = ()
    objective: Objective = SUM
    #: How many clients may stay uncovered; with `colors`, how many of each.
    outliers: int | dict[Hashable, int] = 0
    colors: tuple[Hashable, ...] | None = None
    facilities: PointSet = _EVERY_POINT
    clients: PointSet = _EVERY_POINT
    measure: str = "radius"
    #: The constraint and the facilities together: the sets of centers that may be used.
    matroid: Constraint = field(init=False)
    #: The rank: the most centers that a solution can have.
    k: int = field(init=False)
    #: The constraint is the user's own function, on too many points to check its axioms in full.
    assumes_matroid: bool = field(init=False)

    def __init__(
        self,
        metric: Metric,
        constraint: Constraint,
        *,
        name: str = "",
        labels: tuple[str, ...] | None = None,
        notices: tuple[str, ...] = (),
        objective: str = "sum",
        outliers: int | Mapping[Any, int] = 0,
        colors: Iterable[Hashable] | None = None,
        facilities: Iterable[int] | None = None,
        clients: Iterable[int] | None = None,
        measure: str = "radius",
    ) -> None:
        put = vars(self).update
        put(metric=metric, constraint=constraint, name=name, labels=labels, notices=notices)
        put(objective=objective, outliers=outliers, colors=colors, measure=measure)
        put(facilities=facilities, clients=clients)
        self.__post_init__()

    def __post_init__(self) -> None:
        """Checks the fields as they were given, and brings them into their declared types."""
        n, constraint, put = self.n, self.constraint, vars(self).update
        put(objective=Objective(self.objective))
        put(facilities=PointSet(self.facilities, n, "facilities"))
        put(clients=PointSet(self.clients, n, "clients"))
        put(colors=None if self.colors is None else tuple(label_list(self.colors, "colors")))
        for place, values in (("labels", self.labels), ("colors", self.colors)):
            if values is not None:
                require_one_per_point(place, len(values), n)
        put(outliers=outlier_counts(self.outliers, self.colors, self.clients))
        try:
            constraint.validate(n)
            put(assumes_matroid=constraint._foreign and require_matroid(constraint.allows, n))
        except InputError as error:
            raise InputError(f"constraint: {error}") from None
        everywhere = self.facilities.is_everything
        put(matroid=constraint if everywhere else Restricted(constraint, self.facilities.mask))
        put(k=self.matroid.rank(n))
        require_measurable(self.measure, self.metric, constraint, self.facilities)
        require_centers(constraint, self.facilities, self.k)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "matroid" not in state:  # Pickled by a release that knew only the plain problem.
            Instance.__post_init__(self)

    @classmethod
    def _posed(cls, metric: Metric, options: Options, **about: Any) -> Instance:
        given: dict[str, Any] = dict(options)
        variant = {key: given.pop(key) for key in Variant.__annotations__ if key in given}
        return cls(metric, choose_constraint(**given), **variant, **about)

    @classmethod
    def from_points(
        cls, points: ArrayLike, metric: str = "euclidean", **options: Unpack[Options]
    ) -> Instance:
        """From a row of coordinates per point. `groups` and `colors` may name a frame's columns."""
        from ._intake.frames import frame_column, frame_points, is_frame

        if not is_frame(points):
            return cls._posed(PointMetric(points, metric), options)
        others = []
        for key in _PER_POINT:
            if isinstance(column := options.get(key), str):
                options[key] = column = frame_column(points, column)
            # A column that is passed as the groups or the colors is no coordinate.
            others.append(getattr(column, "name", None))
        array, labels, notices = frame_points(points, metric, others)
        return cls._posed(PointMetric(array, metric), options, labels=labels, notices=notices)

    @classmethod
    def from_distances(cls, distances: ArrayLike, **options: Unpack[Options]) -> Instance:
        """From a symmetric matrix, square or condensed. Rounding is mended, with a notice."""
        from ._intake.frames import frame_distances, frame_labels, is_frame
        from ._intake.mending import from_condensed, mended_metric

        labels = None
        if is_frame(distances):
            distances, labels = frame_distances(distances), frame_labels(distances)
        array = finite_array(distances, "distances")
        metric, notices = mended_metric(from_condensed(array) if array.ndim == 1 else array)
        return cls._posed(metric, options, labels=labels, notices=notices)

    @classmethod
    def from_graph(
        cls, graph: nx.Graph[Any], weight: str = "weight", **options: Unpack[Options]
    ) -> Instance:
        """From shortest paths in a networkx graph. `groups` and `colors` may name attributes.

        Points are numbered in node order, and labelled with the nodes' names.
        """
        for key in _PER_POINT:
            if isinstance(attribute := options.get(key), str):
                options[key] = node_attribute(graph, attribute)
        metric, notices = networkx_metric(graph, weight)
        return cls._posed(metric, options, labels=tuple(map(str, graph)), notices=tuple(notices))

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

    @property
    def demands(self) -> tuple[Demand, ...]:
        """What a solution must cover: the clients, color by color, with their outlier budgets."""
        return demands_of(self.outliers, self.colors, self.clients)

    @property
    def z(self) -> int:
        """The most clients that may stay uncovered, over all colors."""
        return self.outliers if isinstance(self.outliers, int) else sum(self.outliers.values())

    @property
    def variant(self) -> Variant:
        """The keywords that pose this problem. Those at their default are left out."""
        given: Any = {
            "objective": self.objective != "sum" and str(self.objective),
            "outliers": copy.copy(self.outliers),
            "colors": self.colors and list(self.colors),
            "measure": self.measure != "radius" and self.measure,
        }
        variant: Any = {key: value for key, value in given.items() if value}
        for key, points in (("facilities", self.facilities), ("clients", self.clients)):
            if not points.is_everything:
                variant[key] = list(points)
        return cast(Variant, variant)

    @property
    def features(self) -> frozenset[str]:
        """Those of FEATURES that it uses. Empty for the plain sum of radii."""
        used = {
            self.objective.kind: True,
            self.measure: True,
            "outliers": self.z > 0,
            "colors": self.z > 0 and self.colors is not None,
            "facilities": not (self.facilities.is_everything and self.clients.is_everything),
        }
        return frozenset(name for name in FEATURES if used.get(name))

    @cached_property
    def non_loops(self) -> tuple[int, ...]:
        """The points that may be a center at all."""
        return tuple(point for point in range(self.n) if self.matroid.allows([point]))

    def row(self, point: int) -> Floats:
        """The distances from one point to all, without building the matrix."""
        return self.metric.row(point)

    def is_independent(self, centers: Iterable[int]) -> bool:
        """Whether these are distinct points that the constraint allows together."""
        points = [operator.index(center) for center in centers]
        valid = len(set(points)) == len(points) and all(0 <= p < self.n for p in points)
        return valid and self.matroid.allows(points)

    def closure(self) -> Instance:
        """The same instance on shortest-path distances."""
        return replace(self, metric=self.metric.closure())

    def point_name(self, point: int | tuple[float, ...]) -> str:
        """The point's number, and its label if it has one. A free center has coordinates."""
        if isinstance(point, tuple):
            return f"({', '.join(map(show, point))})"
        if self.labels is None or not 0 <= point < self.n or self.labels[point] == str(point):
            return str(point)
        return f"{point} ({self.labels[point]})"

    def __repr__(self) -> str:
        name = f"{self.name!r}, " if self.name else ""
        features = "".join(f", {each}" for each in FEATURES if each in self.features)
        return f"Instance({name}{self.problem}, n={self.n}, k={self.k}{features})"
