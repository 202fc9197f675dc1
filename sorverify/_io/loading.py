"""From a file to an instance or a solution, and back."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model import (
    Constraint,
    InputError,
    Instance,
    MatrixMetric,
    Metric,
    Partition,
    PointMetric,
    Solution,
)
from ..model._errors import suggestion
from ..model._limits import MAX_FILE_BYTES, MAX_TEXT_VALUES, require_at_most
from ..model._specs import ConstraintLike, choose_constraint, constraint_from_spec
from .atomic import write_atomically
from .dataset import Dataset, ReadOptions
from .documents.envelope import dump_json
from .documents.instances import instance_to_json
from .documents.solutions import solution_from_json, solution_to_json
from .formats import FORMATS, read_dataset
from .roles import Column, Roles
from .tables.groups import unify_groups
from .text.source import FilePath, errors_naming, read_text, shown_name
from .text.strict_json import parse_json, require_within_limits


def load(
    path: FilePath,
    k: int | None = None,
    *,
    group: Column | Sequence[Column] | None = None,
    quotas: Mapping[Any, int] | None = None,
    matroid: FilePath | ConstraintLike | None = None,
    objective: str | None = None,
    outliers: int | Mapping[Any, int] | None = None,
    colors: Column | Iterable[Hashable] | None = None,
    facilities: Column | Iterable[int] | None = None,
    clients: Column | Iterable[int] | None = None,
    measure: str | None = None,
    metric: str | None = None,
    columns: Sequence[str | int] | None = None,
    format: str | None = None,
    closure: bool = False,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read an instance; "-" is standard input. The keywords are the command line's options.

    `k`, `group` with `quotas`, or `matroid` replaces a constraint that the file holds, and the
    keywords from `objective` to `measure` replace those of its problem. `colors`, `facilities` and
    `clients` name a column, or are lists. What the reader chose or mended is in the instance's
    `notices`. Raises InputError with the cause and the place.
    docs/formats.md has the formats and their rules.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; {suggestion(format, FORMATS)}")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal: expected '.' or ',', got {decimal!r}")
    names = columns.split(",") if isinstance(columns, str) else columns
    roles = Roles.of(group, colors, facilities, clients)
    options = ReadOptions(
        format=format,
        metric=metric,
        columns=None if names is None else [str(name) for name in names],
        attributes=roles.columns,
        header=header,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    given = _read_constraint(matroid) if isinstance(matroid, str | os.PathLike) else matroid
    with errors_naming(path):
        dataset = read_dataset(path, options)
        constraint, notices = _constraint(dataset, roles.groups(dataset), k, quotas, given)
        variant, about_variant = roles.variant(dataset, objective, outliers, measure)
        instance = Instance(
            _measured_by(dataset.metric, metric),
            constraint,
            name=dataset.name or Path(shown_name(path)).name,
            labels=dataset.labels,
            notices=dataset.notices + notices + about_variant,
            **variant,
        )
        return _closed(instance) if closure else instance


def load_solution(path: FilePath) -> Solution:
    """Read a solution file."""
    with errors_naming(path):
        return solution_from_json(parse_json(read_text(path)))


def save(value: Instance | Solution, path: FilePath) -> None:
    """Write an instance file or a solution file, atomically. One too large to load is refused."""
    with errors_naming(path):
        if isinstance(value, Instance):
            if type(value.metric) is MatrixMetric:
                require_at_most(MAX_TEXT_VALUES, value.n**2, "distances (.npy holds more)")
            text = dump_json(instance_to_json(value))
        else:
            text = dump_json(solution_to_json(value))
        require_at_most(MAX_FILE_BYTES, len(text), "bytes")
        require_within_limits(text)
    write_atomically(path, text)


def _read_constraint(path: FilePath) -> Constraint:
    with errors_naming(path):
        return constraint_from_spec(parse_json(read_text(path)))


def _constraint(
    dataset: Dataset,
    groups: Sequence[Hashable] | None,
    k: int | None,
    quotas: Mapping[Any, int] | None,
    given: ConstraintLike | None,
) -> tuple[Constraint, tuple[str, ...]]:
    stored = dataset.constraint
    if stored is not None and k is None and quotas is None and given is None:
        return stored, ()
    notices: tuple[str, ...] = ()
    if groups is not None and isinstance(quotas, Mapping):
        groups, quotas, notices = unify_groups(groups, quotas)
    elif quotas is not None and isinstance(stored, Partition):
        groups = stored.groups
    return choose_constraint(k, groups, quotas, given), notices


def _measured_by(metric: Metric, name: str | None) -> Metric:
    if name is None or (isinstance(metric, PointMetric) and metric.name == name):
        return metric
    if metric.points is None:
        raise InputError(
            "--metric needs coordinates, and this file gives distances "
            "(--format points reads the rows of a table as points)"
        )
    return PointMetric(metric.points, name)


def _closed(instance: Instance) -> Instance:
    closed = instance.closure()
    if closed.metric is instance.metric:
        return instance
    return replace(closed, notices=(*closed.notices, "distances replaced by shortest paths"))
