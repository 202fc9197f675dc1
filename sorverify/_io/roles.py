"""The keywords that give each point a group, a color or a role: by a column, or as a list."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, cast

from ..model import InputError
from ..model._instance import Variant
from ..model._intake.frames import marked_points
from .dataset import Dataset
from .tables.groups import unify_groups

#: A heading or a node attribute, or a number from 1.
Column = str | int
_EVERY_POINT = "all"
_POINT_LIST = re.compile(r"(?=.*[-,])(\d{1,9}(-\d{1,9})?(,|$))+")


@dataclass(frozen=True)
class Roles:
    group: tuple[str, ...]
    colors: Column | Iterable[Hashable] | None
    facilities: Column | Iterable[int] | None
    clients: Column | Iterable[int] | None

    @classmethod
    def of(cls, group: Column | Sequence[Column] | None, *others: Any) -> Self:
        names = () if group is None else group if isinstance(group, list | tuple) else [group]
        return cls(tuple(map(str, names)), *others)

    @property
    def columns(self) -> dict[str, str]:
        """The columns to read, each with the flag that names it."""
        columns = dict.fromkeys(self.group, "group")
        if isinstance(self.colors, Column):
            columns[str(self.colors)] = "color"
        for flag, given in (("facilities", self.facilities), ("clients", self.clients)):
            if _is_column(given):
                columns[str(given)] = flag
        return columns

    @property
    def lists_points(self) -> bool:
        """Whether something is given by the points' numbers, which dropped rows would shift."""
        named = [_is_column(each) or each is None for each in (self.facilities, self.clients)]
        named[1] |= isinstance(self.clients, str) and self.clients == _EVERY_POINT
        return not (all(named) and isinstance(self.colors, Column | None))

    def groups(self, dataset: Dataset) -> list[str] | None:
        columns = [dataset.attributes[name] for name in self.group]
        if len(columns) < 2:
            return list(columns[0]) if columns else None
        groups = list(map("/".join, zip(*columns, strict=True)))
        if len(set(groups)) < len(set(zip(*columns, strict=True))):
            raise InputError("two groups read the same once their columns are joined with a slash")
        return groups

    def variant(
        self,
        dataset: Dataset,
        objective: str | None,
        outliers: int | Mapping[Any, int] | None,
        measure: str | None,
    ) -> tuple[Variant, tuple[str, ...]]:
        """The file's problem with what the caller gave laid over it, and the notices."""
        stored, colors = dict(dataset.variant), self.colors
        notices: tuple[str, ...] = ()
        if isinstance(colors, Column):
            colors = dataset.attributes[str(colors)]
            if isinstance(outliers, Mapping):
                colors, outliers, notices = unify_groups(colors, outliers, "colors")
        if outliers is not None and not hasattr(outliers, "items"):
            stored.pop("colors", None)
        facilities = _points(self.facilities, dataset, "facilities")
        clients = _points(self.clients, dataset, "clients")
        if _is_column(self.facilities) and facilities is not None and clients is None:
            clients = sorted(set(range(dataset.metric.n)).difference(facilities))
            if not clients:
                raise InputError("every row is a facility, so none is a client; give --clients all")
        given = {
            "objective": objective,
            "outliers": outliers,
            "colors": colors,
            "facilities": facilities,
            "clients": clients,
            "measure": measure,
        }
        stored.update({key: value for key, value in given.items() if value is not None})
        return cast(Variant, stored), notices


def _is_column(given: object) -> bool:
    is_named = isinstance(given, Column) and given != _EVERY_POINT
    return is_named and not _POINT_LIST.fullmatch(str(given))


def _points(
    given: Column | Iterable[int] | None, dataset: Dataset, role: str
) -> Iterable[int] | None:
    n = dataset.metric.n
    if not isinstance(given, Column):
        return given
    if given == _EVERY_POINT:
        return range(n)
    if _is_column(given):
        return marked_points(dataset.attributes[str(given)], f"--{role} {given}")
    points: set[int] = set()
    for run in filter(None, str(given).split(",")):
        first, last = int(run.partition("-")[0]), int(run.rpartition("-")[2])
        if not first <= last < n:
            raise InputError(f"--{role}: {run} is not within the points 0..{n - 1}")
        points.update(range(first, last + 1))
    return sorted(points)
