"""What the readers of routing and location instances share: rows that begin `number x y`."""

from collections.abc import Iterable

import numpy as np

from ...model import InputError, PointMetric
from ..dataset import Dataset, ReadOptions
from ..text.cells import build_grid
from ..text.lines import Line
from ..text.numerals import read_numbers


def read_places(lines: Iterable[Line], width: int, title: str, options: ReadOptions) -> Dataset:
    grid = build_grid(((number, line.split()) for number, line in lines), " ")
    if (uneven := grid.widths != width).any():
        raise InputError(f"{grid.line(int(uneven.argmax()))}: a row of {title} has {width} numbers")
    points = np.column_stack([read_numbers(grid.cells[:, j], ".", grid.line) for j in (1, 2)])
    names = tuple(grid.cells[:, 0].tolist())
    return Dataset(
        PointMetric(points, options.metric or "euclidean"),
        labels=names if len(set(names)) == len(names) else None,
        origin=("line", grid.lines),
    )
