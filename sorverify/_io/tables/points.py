"""A table with a row for each point."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ...model import InputError, PointMetric
from ...model._arrays import Floats
from ...model._intake.headings import meaning_of
from ...model._intake.mending import condensed_points, from_condensed
from ..dataset import Dataset, ReadOptions
from ..text.numerals import decimal_mark, whole_value
from .columns import choose_columns, has_zero_diagonal, label_column, latitude_and_longitude
from .missing import complete_rows
from .squares import as_distances, distances_if_likely
from .table import Table

_NEVER_BLANK = ("group", "color")


def read_points(table: Table, options: ReadOptions) -> Dataset:
    aside = {name: table.find(name) for name in options.attributes}
    if options.columns is None:
        used, left_out = choose_columns(table, set(aside.values()))
    else:
        used, left_out = _named_columns(table, options.columns, set(aside.values())), {}
    label = label_column(table, sorted(set(range(table.width)) - {*used, *aside.values()}))
    labels = None if label is None else _labels(table[label].tolist())
    # In a yes/no column, a blank is a no.
    needed = {aside[name] for name, flag in options.attributes.items() if flag in _NEVER_BLANK}
    table, listed = replace(table, notices=()), len(table.body.lines)
    # Without one of its rows, a matrix would pass for points.
    may_drop = not (options.says_matrix if options.shape else has_zero_diagonal(table, used))
    if options.drop_missing and may_drop:
        table, kept = complete_rows(table, used, needed)
        if not kept.all():
            origins = labels or [f"{table.body.unit} {line}" for line in table.body.lines]
            labels = tuple(compress(origins, kept) if labels else origins)
    mark, about_mark = decimal_mark([table[j] for j in used], options.decimal, table.body.separator)
    values = np.column_stack([table.numbers(j, mark, may_drop=may_drop) for j in used])
    if options.says_matrix and len(used) == 1 < len(values):
        options.refuse("a condensed matrix", "attributes")
        return as_distances(from_condensed(values[:, 0]), "a condensed", options).after(*about_mark)
    dataset = _distances(table, used, values, labels, options)
    dataset = dataset or _coordinates(table, used, values, options)
    return replace(
        dataset,
        attributes={
            name: table.texts(j) if j in needed else table[j].tolist() for name, j in aside.items()
        },
        labels=labels,
        notices=(*dataset.notices, *_unused(table, left_out, label), *about_mark, *table.notices),
        origin=(table.body.unit, table.body.lines),
        dropped=listed - len(values),
    )


def doubts_about_points(values: Floats) -> tuple[str, ...]:
    """A notice if bare numbers that are read as points have the shape of distances."""
    n, dimensions = values.shape
    if n == dimensions and (n > 2 or (n == 2 and not values.diagonal().any())):
        return ("the table is square, but no distance matrix, so its rows are read as points",)
    if dimensions == 1 and n > 3 and condensed_points(n) and values.min() >= 0:
        return ("read as points on a line (--format matrix reads a condensed matrix)",)
    return ()


def _named_columns(table: Table, names: Sequence[str], aside: set[int]) -> list[int]:
    used: list[int] = []
    for name in names:
        if name not in table.headings and (ends := re.fullmatch(r"(\d+)-(\d+)", name)):
            first, last = (table.find(f"{end}.0") for end in ends.groups())
            used += range(first, last + 1)
        else:
            used.append(table.find(name))
    if not used or len(set(used)) < len(used) or aside & set(used):
        raise InputError(
            "--columns: name each coordinate column once, and not the group, color or role column"
        )
    return (len(used) == 2 and latitude_and_longitude(table, used)) or used


def _distances(
    table: Table,
    used: list[int],
    values: Floats,
    labels: Sequence[str] | None,
    options: ReadOptions,
) -> Dataset | None:
    """A matrix that has other columns beside it, such as the groups."""
    position = {table.heading(j): index for index, j in enumerate(used)}
    if labels and options.shape != "points" and sorted(position) == sorted(labels[: len(used) + 1]):
        order = [position[label] for label in labels]
        matrix = values[:, order]
        return as_distances(matrix, "a", options, lambda i, j: table.place(i, used[order[j]]))
    if options.says_matrix or _is_bare(table, used, options):
        return distances_if_likely(values, options, lambda i, j: table.place(i, used[j]))
    return None


def _is_bare(table: Table, used: list[int], options: ReadOptions) -> bool:
    """Whether neither the caller nor the headings say that these are coordinates."""
    said = options.shape or options.columns or used[0] in table.declared
    return not said and not {"axis", "latitude"} & {meaning_of(table.heading(j)) for j in used}


def _coordinates(table: Table, used: list[int], values: Floats, options: ReadOptions) -> Dataset:
    notices = [f"coordinates from the column{'s' * (len(used) > 1)} {table.names(used)}"]
    metric = options.metric
    if metric is None and {"latitude", "longitude"} <= {meaning_of(table.heading(j)) for j in used}:
        if len(used) == 2:
            metric = "haversine"
            notices.append("distances are haversine, in kilometres (--metric chooses another)")
        else:
            notices.append("distances are Euclidean; latitude and longitude alone give haversine")
    if metric == "haversine" and len(used) == 2 and (outside := np.abs(values) > (90, 360)).any():
        row, axis = np.argwhere(outside)[0]
        raise InputError(
            f"{table.place(row, used[axis])}: {values[row, axis]} is not a "
            f"{('latitude', 'longitude')[axis]} in degrees; check that the latitude comes first, "
            "or give --metric euclidean"
        )
    if _is_bare(table, used, options) and (len(used) > 1 or not table.headings):
        notices += doubts_about_points(values)
    return Dataset(PointMetric(values, metric or "euclidean"), notices=tuple(notices))


def _labels(cells: list[str]) -> tuple[str, ...] | None:
    if all(whole_value(cell) is not None for cell in cells[:20]):
        # An id is the same whether it is written 7 or 7.0, but 007 keeps its zeros.
        cells = [cell if cell.isdecimal() else _as_whole(cell) for cell in cells]
    if all(cell == str(point) for point, cell in enumerate(cells)):
        return None
    return tuple(cell or str(point) for point, cell in enumerate(cells))


def _as_whole(cell: str) -> str:
    return cell if (value := whole_value(cell)) is None else str(value)


def _unused(table: Table, left_out: dict[int, str], label: int | None) -> list[str]:
    listed = [
        f"{table.name(j)} ({why})"
        for j, why in sorted(left_out.items())
        if (why != "empty" or table.heading(j)) and (why, j) != ("text", label)
    ]
    more = f" and {len(listed) - 20:,} more" if len(listed) > 20 else ""
    notices = [] if label is None else [f"point names from the column {table.name(label)}"]
    if listed:
        notices.append(f"left out: {', '.join(listed[:20])}{more}; --columns chooses others")
    return notices
