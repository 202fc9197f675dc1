"""Which points may be centers, which need cover, and how many of those may go without."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Indices, Mask, as_list
from ._constraints import Constraint
from ._errors import InputError, suggestion
from ._numbers import whole_number


class PointSet(Sequence[int]):
    """Some of n points, in rising order. It equals a list of the same, and indexes an array."""

    def __init__(self, points: Any, n: int, place: str) -> None:
        """None stands for every point."""
        self._n, self._chosen = n, None
        if points is None or (isinstance(points, PointSet) and points.is_everything):
            return
        listed = [whole_number(p, f"{place}[{i}]") for i, p in enumerate(as_list(points, place))]
        if listed and max(listed) >= n:
            raise InputError(f"{place}: point {max(listed)} is outside 0..{n - 1}")
        if len(set(listed)) < len(listed):
            raise InputError(f"{place}: a point is listed twice")
        if len(listed) < n:
            self._chosen = tuple(sorted(listed))

    @property
    def is_everything(self) -> bool:
        return self._chosen is None

    @property
    def mask(self) -> Mask:
        """A fresh array that says of each point whether it is one of these."""
        mask = np.full(self._n, self.is_everything)
        mask[list(self._chosen or ())] = True
        return mask

    @property
    def _points(self) -> Sequence[int]:
        return range(self._n) if self._chosen is None else self._chosen

    def __len__(self) -> int:
        return len(self._points)

    def __getitem__(self, index: Any) -> Any:
        return self._points[index]

    def __iter__(self) -> Iterator[int]:
        return iter(self._points)

    def __contains__(self, point: object) -> bool:
        return point in self._points

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __array__(self, dtype: Any = None, copy: object = None) -> Indices:
        return np.flatnonzero(self.mask).astype(dtype or np.intp)

    def __repr__(self) -> str:
        return repr(self._points)


class Demand(NamedTuple):
    """Clients, of which at most `budget` may stay uncovered."""

    #: None where the instance has no colors.
    color: Hashable | None
    clients: Indices
    budget: int


def outlier_counts(
    outliers: Any, colors: Sequence[Hashable] | None, clients: PointSet
) -> int | dict[Hashable, int]:
    """One count; or with colors, a count for the color of each client."""
    if not hasattr(outliers, "items"):
        count = whole_number(outliers, "outliers")
        if colors is not None and count:
            raise InputError("outliers: with colors, give a count for each (LABEL=COUNT ...)")
        return count if colors is None else dict.fromkeys(colors, 0)
    if colors is None:
        raise InputError("outliers: a count per color needs colors (--color COLUMN)")
    # JSON keys are always text, so the key "1" names the color 1.
    by_text = {str(color): color for color in colors}
    if len(by_text) < len(set(colors)):
        raise InputError("colors: two different labels read the same")
    counts: dict[Hashable, int] = {}
    for key, count in outliers.items():
        if str(key) not in by_text:
            raise InputError(
                f"outliers: no point has the color {key!r}; {suggestion(key, by_text)}"
            )
        if by_text[str(key)] in counts:
            raise InputError(f"outliers: the color {key!r} is given twice")
        counts[by_text[str(key)]] = whole_number(count, f"outliers[{key!r}]")
    for client in clients:
        if colors[client] not in counts:
            raise InputError(
                f"outliers: none given for the color {colors[client]!r}; 0 has it all covered"
            )
    return counts


def demands_of(
    outliers: int | Mapping[Hashable, int], colors: Sequence[Hashable] | None, clients: PointSet
) -> tuple[Demand, ...]:
    if isinstance(outliers, int):
        return (Demand(None, np.asarray(clients), outliers),)
    assert colors is not None
    members: dict[Hashable, list[int]] = {}
    for client in clients:
        members.setdefault(colors[client], []).append(client)
    return tuple(Demand(color, np.array(each), outliers[color]) for color, each in members.items())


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
