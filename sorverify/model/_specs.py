"""Building a constraint from the object that an instance file holds, or from keywords."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from ._constraints import Cardinality, Constraint, Fair, Partition, Uniform, labels
from ._errors import InputError, suggestion
from ._group_counts import group_sizes
from ._linear import Linear
from ._matroids import Bases, FunctionMatroid, Graphic, Laminar, Transversal

ConstraintLike = Constraint | Mapping[str, Any] | Callable[[frozenset[int]], object]

CONSTRAINT_TYPES: dict[str, tuple[Callable[..., Constraint], tuple[str, ...]]] = {
    "cardinality": (Cardinality, ("k",)),
    "fair": (Fair, ("groups", "quotas")),
    "uniform": (Uniform, ("rank",)),
    "partition": (Partition, ("groups", "capacities")),
    "laminar": (Laminar, ("sets", "capacities")),
    "graphic": (Graphic, ("edges",)),
    "linear": (Linear, ("vectors", "field")),
    "transversal": (Transversal, ("neighbors",)),
    "bases": (Bases, ("bases",)),
}


def constraint_from_spec(spec: object) -> Constraint:
    """The constraint that a JSON object describes. Errors give the path of the bad field."""
    if not isinstance(spec, Mapping) or "type" not in spec:
        raise InputError('constraint: expected an object with a "type"')
    kind = spec["type"]
    if not isinstance(kind, str) or kind not in CONSTRAINT_TYPES:
        hint = suggestion(kind, CONSTRAINT_TYPES)
        raise InputError(f"constraint.type: unknown type {kind!r:.60}; {hint}")
    build, fields = CONSTRAINT_TYPES[kind]
    for key in spec:
        if key != "type" and key not in fields:
            raise InputError(f"constraint.{key}: unknown key; {suggestion(key, fields)}")
    for field in fields:
        if field not in spec:
            raise InputError(f"constraint.{field}: missing, and the type {kind!r} needs it")
    try:
        return build(*(spec[field] for field in fields))
    except InputError as error:
        raise InputError(f"constraint.{error}") from None


def choose_constraint(
    k: int | None = None,
    groups: Iterable[Hashable] | None = None,
    quotas: Mapping[Any, int] | None = None,
    constraint: ConstraintLike | None = None,
) -> Constraint:
    """The one constraint that these keywords give."""
    if constraint is not None:
        if k is not None or groups is not None or quotas is not None:
            raise InputError("give only one of: k, groups with quotas, a constraint")
        if isinstance(constraint, Constraint):
            return constraint
        if callable(constraint):
            return FunctionMatroid(constraint)
        return constraint_from_spec(constraint)
    if groups is not None and quotas is not None:
        fair = Fair(groups, quotas)
        if k not in (None, total := sum(fair.quotas.values())):
            raise InputError(f"k is {k}, but the quotas add up to {total}")
        return fair
    if groups is not None:
        raise InputError(
            "groups and quotas go together: give --quota LABEL=COUNT ..., or -k with "
            f"--proportional; the {group_sizes(Counter(labels(groups, 'groups')))}"
        )
    if quotas is not None:
        raise InputError("groups and quotas go together: give --group COLUMN")
    if k is None:
        raise InputError(
            "no constraint on the centers: give -k, --group with --quota, or --matroid"
        )
    return Cardinality(k)
