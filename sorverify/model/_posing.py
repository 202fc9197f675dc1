"""The keywords that pose a problem, and which of them go together."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypedDict

from ._constraints import Constraint, Fair
from ._errors import InputError, suggestion
from ._metrics import Metric, PointMetric
from ._roles import PointSet
from ._specs import ConstraintLike

MEASURES = ("radius", "free", "diameter")
#: All that can set an instance apart from the plain sum of radii.
FEATURES = ("max", "power", "norm", "outliers", "colors", "facilities", "free", "diameter")


class Variant(TypedDict, total=False):
    """The problem, apart from the constraint on its centers. docs/problems.md defines these."""

    objective: str
    outliers: int | Mapping[Any, int]
    colors: Iterable[Hashable] | None
    facilities: Iterable[int] | None
    clients: Iterable[int] | None
    measure: str


class Options(Variant, total=False):
    """Give `k` for SoR, `groups` and `quotas` for FairSoR, or any `constraint`."""

    k: int | None
    groups: Iterable[Hashable] | None
    quotas: Mapping[Any, int] | None
    constraint: ConstraintLike | None


def require_measurable(
    measure: str, metric: Metric, constraint: Constraint, facilities: PointSet
) -> None:
    if measure not in MEASURES:
        hint = suggestion(measure, MEASURES)
        raise InputError(f"measure: unknown measure {measure!r:.60}; {hint}")
    if measure == "radius":
        return
    if constraint.problem != "sor" or constraint._foreign or not facilities.is_everything:
        raise InputError(
            f"measure: {measure} goes with -k, and not with quotas, matroids or facilities"
        )
    norm = metric.name if isinstance(metric, PointMetric) else None
    if measure == "free" and norm != "euclidean":
        found = f"the metric is {norm} (see --metric)" if norm else "there are only distances"
        raise InputError(f"measure: free needs Euclidean coordinates, and {found}")


def require_centers(constraint: Constraint, facilities: PointSet, rank: int) -> None:
    if not facilities:
        raise InputError("facilities: there is none, so no point may be a center")
    if rank == 0:
        where = "" if facilities.is_everything else " on the facilities"
        raise InputError(f"constraint: its rank{where} is 0, so no point may be a center")
    if isinstance(constraint, Fair) and rank < sum((quotas := constraint.quotas).values()):
        sizes = Counter(constraint.groups[point] for point in facilities)
        for group in (group for group in quotas if sizes[group] < quotas[group]):
            raise InputError(
                f"quotas: group {group!r} has the quota {quotas[group]} "
                f"but only {sizes[group]} facilities"
            )
        raise InputError("quotas: the independence test lets no set of centers meet them")
