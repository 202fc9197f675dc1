"""From a file to an instance or a solution, and back."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model import (
    Cardinality,
    Constraint,
    Fair,
    InputError,
    Instance,
    MatrixMetric,
    Metric,
    Partition,
    PointMetric,
    Solution,
)
from ..model._constraints import require_one_per_point
from ..model._errors import suggestion
from ..model._limits import MAX_FILE_BYTES, MAX_TEXT_VALUES, require_at_most
from ..model._numbers import whole_number
from ..model._specs import ConstraintLike, choose_constraint, constraint_from_spec
from .atomic import write_atomically
from .dataset import Dataset, ReadOptions
from .documents.envelope import dump_json
from .documents.instances import instance_to_json
from .documents.solutions import solution_from_json, solution_to_json
from .formats import FORMATS, read_dataset
from .preparing import proportional_quotas, sampled, standardized
from .roles import Column, Roles
from .tables.groups import unify_groups
from .text.source import FilePath, errors_naming, read_text, shown_name
from .text.strict_json import parse_json, require_within_limits

# Once the roles are given out, the groups are the one attribute left.
_GROUPS = "groups"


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
    skip_lines: int | None = None,
    undirected: bool = False,
    drop_missing: bool = False,
    sample: int | None = None,
    sample_seed: int | None = None,
    standardize: bool = False,
    proportional: bool = False,
) -> Instance:
    """Read an instance; "-" is standard input. The keywords are the command line's options.

    `k`, `group` with `quotas`, or `matroid` replaces a constraint that the file holds, and the
    keywords from `objective` to `measure` replace those of its problem. `colors`, `facilities` and
    `clients` name a column, or are lists. The last five prepare the data, in their order. What the
    reader chose or mended is in the instance's `notices`. Raises InputError with the cause and the
    place. docs/data.md has examples, and docs/formats.md the formats and their rules.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; {suggestion(format, FORMATS)}")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal: expected '.' or ',', got {decimal!r}")
    if sample is None and sample_seed is not None:
        raise InputError("a seed draws nothing by itself; give --sample N")
    if proportional and (k is None or quotas is not None or matroid is not None):
        raise InputError("--proportional needs -k and --group, and neither --quota nor --matroid")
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
        skip_lines=None if skip_lines is None else whole_number(skip_lines, "skip_lines"),
        undirected=undirected or None,
        drop_missing=drop_missing,
    )
    given = _read_constraint(matroid) if isinstance(matroid, str | os.PathLike) else matroid
    with errors_naming(path):
        dataset = read_dataset(path, options)
        if drop_missing and not dataset.dropped:
            dataset = dataset.noting("dropped no row, as none lacks a value")
        if dataset.dropped and roles.lists_points:
            raise InputError("a list numbers the points, but rows were dropped; name a column")
        dataset = _with_roles(dataset, roles, objective, outliers, measure)
        dataset = replace(dataset, metric=_measured_by(dataset.metric, metric))
        whole = dataset.metric.n + dataset.dropped
        if sample is not None:
            dataset = sampled(dataset, sample, sample_seed or 0)
        if standardize:
            dataset = standardized(dataset)
        constraint, notices = _constraint(dataset, k, quotas, given, proportional)
        lists_points = constraint.problem == "matroid" or given is not None
        if dataset.metric.n < whole and lists_points and not isinstance(constraint, Cardinality):
            raise InputError("a matroid is on all the points, so none can be dropped or sampled")
        instance = Instance(
            dataset.metric,
            constraint,
            name=dataset.name or Path(shown_name(path)).name,
            labels=dataset.labels,
            notices=dataset.notices + notices,
            **dataset.variant,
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


def _with_roles(
    dataset: Dataset,
    roles: Roles,
    objective: str | None,
    outliers: int | Mapping[Any, int] | None,
    measure: str | None,
) -> Dataset:
    variant, notices = roles.variant(dataset, objective, outliers, measure)
    groups: Sequence[Any] | None = roles.groups(dataset)
    attributes = {} if groups is None else {_GROUPS: groups}
    if isinstance(stored := dataset.constraint, Partition):
        require_one_per_point("constraint: groups", len(stored.groups), dataset.metric.n)
        attributes = {_GROUPS: stored.groups}
    return replace(dataset, variant=variant, attributes=attributes).noting(*notices)


def _constraint(
    dataset: Dataset,
    k: int | None,
    quotas: Mapping[Any, int] | None,
    given: ConstraintLike | None,
    proportional: bool,
) -> tuple[Constraint, tuple[str, ...]]:
    stored = dataset.constraint
    groups: Sequence[Hashable] | None = dataset.attributes.get(_GROUPS)
    notices: tuple[str, ...] = ()
    if stored is not None and quotas is None and not proportional:
        if k is not None or given is not None:
            return choose_constraint(k, constraint=given), ()
        return (Fair(groups or (), stored.quotas) if isinstance(stored, Fair) else stored), ()
    if stored is None and groups is not None and isinstance(quotas, Mapping | None):
        groups, counts, notices = unify_groups(groups, quotas or {})
        quotas = None if quotas is None else counts
    if proportional and k is not None:
        if groups is None:
            raise InputError("there are no groups to be proportional to; give --group COLUMN")
        quotas, notice = proportional_quotas(groups, k)
        notices += (notice,)
    return choose_constraint(k, groups, quotas, given), notices


def _measured_by(metric: Metric, name: str | None) -> Metric:
    if name is None or (isinstance(metric, PointMetric) and metric.name == name):
        return metric
    if metric.points is None:
        raise InputError(
            "--metric needs coordinates, and this file gives distances; leave it out, or give "
            "--format points if the file is a table of points"
        )
    return PointMetric(metric.points, name)


def _closed(instance: Instance) -> Instance:
    closed = instance.closure()
    if closed.metric is instance.metric:
        return instance
    return replace(closed, notices=(*closed.notices, "distances replaced by shortest paths"))
