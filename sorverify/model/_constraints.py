"""What every constraint on the centers offers, and the constraints that only count."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import wraps
from typing import Any, ClassVar, Literal

import numpy as np

from ._arrays import Indices, Mask, as_list
from ._axioms import check_matroid_axioms, spot_check_axioms
from ._errors import InputError, suggestion
from ._limits import MAX_AXIOM_POINTS
from ._numbers import whole_number

Problem = Literal["sor", "fair", "matroid"]
PROBLEMS: tuple[Problem, ...] = ("sor", "fair", "matroid")


class Constraint(ABC):
    """A matroid on the points. Subclasses give the independence test."""

    problem: ClassVar[Problem] = "matroid"
    #: The independence test is the user's code, so it may raise, and may be no matroid's.
    _foreign: ClassVar[bool] = False

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        built_in = cls.__module__.startswith(f"{__package__}.") and not cls._foreign
        if "allows" in vars(cls) and not built_in:
            cls._foreign = True
            cls.allows = _owning_its_errors(cls.allows)  # type: ignore[method-assign]

    @abstractmethod
    def allows(self, centers: Sequence[int]) -> bool:
        """Whether these distinct, valid points are independent."""

    @abstractmethod
    def validate(self, n: int) -> None:
        """Raise InputError unless this is a constraint on n points."""

    @abstractmethod
    def to_spec(self, n: int) -> dict[str, Any]:
        """The constraint object of an instance file with n points."""

    def greedy(self, order: Iterable[int], size: int, start: Iterable[int] = ()) -> list[int]:
        """Extend the independent set `start` by points of `order`, to at most `size` points."""
        chosen = list(start)
        taken = set(chosen)
        for point in map(int, order):
            if len(chosen) >= size:
                break
            if point not in taken and self.allows([*chosen, point]):
                chosen.append(point)
                taken.add(point)
        return chosen

    def rank(self, n: int) -> int:
        """The size of a largest independent set."""
        return len(self.greedy(range(n), n))

    def as_partition(self, n: int) -> tuple[Indices, list[int]] | None:
        """(the part of each point, the capacity of each part), if that is all there is to it."""
        return None


def _owning_its_errors(allows: Callable[..., bool]) -> Callable[..., bool]:
    """An exception becomes bad input, and is noted in case the caller swallows it."""

    @wraps(allows)
    def guarded(self: Constraint, centers: Sequence[int]) -> bool:
        try:
            return allows(self, centers)
        except InputError:
            raise
        except Exception as error:
            asked, cause = list(centers), f"{type(error).__name__}: {error}"
            message = f"the instance's independence function raised on {asked!r:.200}: {cause}"
            vars(self).setdefault("_failures", []).append((asked, message))
            raise InputError(message) from error

    return guarded


def own_failure(constraint: Constraint, n: int) -> str | None:
    """What the independence test has raised on distinct, valid points since it was last asked."""
    for asked, message in vars(constraint).pop("_failures", ()):
        are_points = all(isinstance(p, int | np.integer) and 0 <= p < n for p in asked)
        if are_points and len(set(asked)) == len(asked):
            return str(message)
    return None


def require_matroid(constraint: Constraint, n: int) -> bool:
    """Raise InputError on a broken axiom. True if the axioms could only be spot-checked."""
    if not constraint._foreign:
        return False
    check = check_matroid_axioms if n <= MAX_AXIOM_POINTS else spot_check_axioms
    if violation := check(lambda points: constraint.allows(sorted(points)), n):
        raise InputError(f"the independence function is not a matroid: {violation}")
    return n > MAX_AXIOM_POINTS


class Restricted(Constraint):
    """Another constraint, in which every point that is no facility is a loop."""

    def __init__(self, inner: Constraint, is_facility: Mask) -> None:
        self._inner, self._is_facility = inner, is_facility

    def allows(self, centers: Sequence[int]) -> bool:
        return all(self._is_facility[center] for center in centers) and self._inner.allows(centers)

    def validate(self, n: int) -> None:
        self._inner.validate(n)

    def to_spec(self, n: int) -> dict[str, Any]:
        raise InputError("facilities are stored on the instance, beside its constraint")

    def rank(self, n: int) -> int:
        return len(self.greedy(np.flatnonzero(self._is_facility).tolist(), self._inner.rank(n)))

    def as_partition(self, n: int) -> tuple[Indices, list[int]] | None:
        if (inner := self._inner.as_partition(n)) is None:
            return None
        parts = np.where(self._is_facility, inner[0], len(inner[1]))
        return parts, np.minimum([*inner[1], 0], np.bincount(parts)).tolist()


class Cardinality(Constraint):
    """SoR: at most k centers."""

    problem: ClassVar[Problem] = "sor"

    def __init__(self, k: int) -> None:
        self.k = whole_number(k, "k", minimum=1)

    def allows(self, centers: Sequence[int]) -> bool:
        return len(centers) <= self.k

    def validate(self, n: int) -> None:
        """Any n will do, also one below k."""

    def rank(self, n: int) -> int:
        return min(self.k, n)

    def as_partition(self, n: int) -> tuple[Indices, list[int]]:
        return np.zeros(n, dtype=np.intp), [self.rank(n)]

    def to_spec(self, n: int) -> dict[str, Any]:
        return {"type": "cardinality", "k": self.k}


class Uniform(Cardinality):
    """The uniform matroid: the feasible sets of SoR, posed as MatSoR."""

    problem = "matroid"

    def __init__(self, rank: int) -> None:
        super().__init__(whole_number(rank, "rank", minimum=1))

    def to_spec(self, n: int) -> dict[str, Any]:
        return {"type": "uniform", "rank": self.k}


class Partition(Constraint):
    """The partition matroid: at most a group's capacity from each group."""

    _type = "partition"
    _counts_field = "capacities"

    def __init__(self, groups: Iterable[Hashable], capacities: Mapping[Any, int]) -> None:
        self.groups = tuple(labels(groups, "groups"))
        self._sizes = Counter(self.groups)
        self._capacities = _count_per_label(capacities, self._sizes, self._counts_field)

    @property
    def capacities(self) -> dict[Hashable, int]:
        """A copy, so that no solver can change the instance through it."""
        return dict(self._capacities)

    def allows(self, centers: Sequence[int]) -> bool:
        used: dict[Hashable, int] = {}
        for center in centers:
            group = self.groups[center]
            used[group] = used.get(group, 0) + 1
            if used[group] > self._capacities[group]:
                return False
        return True

    def validate(self, n: int) -> None:
        require_one_per_point("groups", len(self.groups), n)

    def rank(self, n: int) -> int:
        return sum(min(count, self._sizes[label]) for label, count in self._capacities.items())

    def as_partition(self, n: int) -> tuple[Indices, list[int]]:
        number = {label: i for i, label in enumerate(self._sizes)}
        parts = np.fromiter((number[label] for label in self.groups), dtype=np.intp, count=n)
        return parts, [min(self._capacities[label], size) for label, size in self._sizes.items()]

    def to_spec(self, n: int) -> dict[str, Any]:
        counts = {str(label): count for label, count in self._capacities.items()}
        groups = [label if type(label) is int else str(label) for label in self.groups]
        return {"type": self._type, "groups": groups, self._counts_field: counts}


class Fair(Partition):
    """FairSoR: exactly the quota from each group. Independent means that no quota is exceeded."""

    problem = "fair"
    _type = "fair"
    _counts_field = "quotas"

    def __init__(self, groups: Iterable[Hashable], quotas: Mapping[Any, int]) -> None:
        super().__init__(groups, quotas)
        for label, quota in self._capacities.items():
            if quota > self._sizes[label]:
                raise InputError(
                    f"quotas: group {label!r} has the quota {quota} "
                    f"but only {self._sizes[label]} point(s)"
                )

    @property
    def quotas(self) -> dict[Hashable, int]:
        return self.capacities


def require_one_per_point(field: str, count: int, n: int) -> None:
    if count != n:
        raise InputError(f"{field}: {count} entries for {n} points; give one per point")


def labels(values: object, place: str) -> list[Hashable]:
    """A list of names, none of them missing."""
    items = as_list(values, place)
    for index, item in enumerate(items):
        if type(item) not in (str, int) and not _is_label(item):
            raise InputError(f"{place}[{index}]: {item!r:.60} is not a label")
    return items


def _is_label(item: object) -> bool:
    try:
        hash(item)
        # NaN is not equal to itself, and pandas' NA will not say.
        return item is not None and bool(item == item)
    except TypeError:
        return False


def _count_per_label(counts: object, sizes: Counter[Hashable], field: str) -> dict[Hashable, int]:
    # A pandas Series has items, but is no Mapping.
    if not hasattr(counts, "items"):
        raise InputError(f"{field}: expected a count for each label, got {counts!r:.60}")
    # JSON keys are always text, so the key "1" names the group 1.
    by_text = {str(label): label for label in sizes}
    if len(by_text) < len(sizes):
        twin = next(label for label in sizes if by_text[str(label)] != label)
        raise InputError(f"groups: the labels {twin!r} and {by_text[str(twin)]!r} read the same")
    result: dict[Hashable, int] = {}
    for key, count in counts.items():
        label = by_text.get(str(key), key.item() if isinstance(key, np.generic) else key)
        if label in result:
            raise InputError(f"{field}: group {label!r} is given twice")
        result[label] = whole_number(count, f"{field}[{key!r}]")
    missing = [label for label in sizes if label not in result]
    for label, count in result.items():
        # An empty group is harmless unless it must supply a center or looks like a misspelling.
        if label not in sizes and (missing or (count and field == "quotas")):
            hint = suggestion(label, missing or sizes)
            hint = f"{hint} The" if hint.endswith("?") else "the"
            raise InputError(
                f"{field}: no point is in group {label!r}; {hint} {group_sizes(sizes)}"
            )
    if missing:
        # A misspelling is rarer than the name that it stands for.
        hint = suggestion(missing[0], [g for g in result if sizes[g] >= sizes[missing[0]]])
        advice = f"if it is misspelt, {hint}" if hint.endswith("?") else "0 allows it no center"
        raise InputError(
            f"{field}: none given for group {missing[0]!r} ({advice}); the {group_sizes(sizes)}"
        )
    return result


def group_sizes(sizes: Counter[Hashable]) -> str:
    """For a message. So many groups that the list is cut are a column of names."""
    listed = [f"{label!r:.60} ({size:,})" for label, size in sizes.most_common(200)]
    more = f" and {len(sizes) - len(listed):,} more" if len(sizes) > len(listed) else ""
    return f"groups and their sizes are {', '.join(listed)}{more}"
