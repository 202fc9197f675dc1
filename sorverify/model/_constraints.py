"""What every constraint on the centers offers, and the constraints that only count."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, Literal

import numpy as np

from ._arrays import Indices, as_list
from ._errors import InputError
from ._group_counts import count_per_label
from ._independence import is_built_in, owning_its_errors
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
        if is_built_in(cls) and not cls._foreign:
            return
        # The test may come from a mixin, which is no Constraint.
        author = _definer(cls, "allows")
        if author is not cls and issubclass(author, Constraint):
            return
        cls._foreign = True
        cls.allows = owning_its_errors(vars(author)["allows"])  # type: ignore[method-assign]
        # A built-in shortcut describes the test that was replaced. But k and quotas still bind.
        for shortcut in ("rank", "as_partition") if cls.problem == "matroid" else ():
            if is_built_in(_definer(cls, shortcut)):
                setattr(cls, shortcut, vars(Constraint)[shortcut])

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


def _definer(cls: type, name: str) -> type:
    return next(base for base in cls.__mro__ if name in vars(base))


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
        self._capacities = count_per_label(capacities, self._sizes, self._counts_field)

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
