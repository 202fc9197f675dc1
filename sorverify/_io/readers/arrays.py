"""What the readers of bare arrays share: a dense or a sparse block of numbers."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import InputError, PointMetric
from ...model._arrays import Floats, Indices, finite_array
from ...model._graphs import require_graph_size
from ...model._intake.mending import condensed_points, from_condensed
from ...model._limits import MAX_COLUMNS, MAX_POINTS, MAX_TEXT_VALUES, require_at_most
from ..dataset import Dataset, ReadOptions
from ..tables.columns import is_row_numbers
from ..tables.points import doubts_about_points
from ..tables.shapes import read_grid
from ..tables.squares import as_distances, distances_if_likely, doubted
from ..tables.table import DROP_ADVICE
from ..text.cells import TEXT, Grid
from .graphs import numbered_graph


def dense_dataset(array: NDArray[Any], options: ReadOptions) -> Dataset:
    """From a row or a table of real numbers."""
    has_gaps = array.dtype.kind == "f" and not np.isfinite([array.min(), array.max()]).all()
    is_matrix = options.says_matrix or (not options.shape and array.shape == (len(array),) * 2)
    if has_gaps and options.drop_missing and not is_matrix:
        return _as_table(array.astype(np.float64).reshape(len(array), -1), options)
    try:
        values = finite_array(array, "array")
    except InputError as error:
        raise InputError(f"{error}{DROP_ADVICE * (has_gaps and not is_matrix)}") from None
    is_row = values.ndim == 1 and (options.shape or values.min() >= 0)
    if is_row and is_condensed(len(values), options):
        options.refuse("a condensed matrix", "attributes")
        dataset = as_distances(from_condensed(values), "a condensed", options)
        return dataset if options.shape else doubted(dataset)
    values = values.reshape(len(values), -1)
    picks_columns = options.columns or options.attributes or options.shape == "edges"
    may_be_matrix = not picks_columns and options.shape != "points"
    if may_be_matrix and (matrix := distances_if_likely(values, options)):
        return matrix
    if picks_columns or (values.shape[1] > 1 and is_row_numbers(values[:, 0])):
        return _as_table(values, options)
    notices = (f"coordinates from all {values.shape[1]:,} column(s) of the array",)
    doubts = () if options.shape else doubts_about_points(values)
    return Dataset(PointMetric(values, options.metric or "euclidean"), notices=notices + doubts)


def is_condensed(length: int, options: ReadOptions) -> bool:
    return options.says_matrix or (not options.shape and bool(condensed_points(length)))


def require_dense_size(height: int, width: int) -> None:
    require_at_most(MAX_POINTS, height, "points")
    require_at_most(MAX_COLUMNS, width, "columns")
    require_at_most(MAX_TEXT_VALUES, height * width, "values, with the zeros")


def sparse_dataset(
    title: str, shape: tuple[int, int], at: Indices, values: Floats, options: ReadOptions
) -> Dataset:
    """From entries and their (row, column). A square is a graph, unless it has every distance."""
    n, apart = shape[0], at[:, 0] != at[:, 1]
    is_full = apart.sum() == n * (n - 1) > 2 and (values != 1).any()
    is_graph = options.shape in ("edges", "adjacency") or not (options.shape or is_full)
    if is_graph and shape[1] == n:
        options.refuse(f"a graph in {title}", "attributes", "columns")
        require_graph_size(n, len(values) // 2)
        if (negative := apart & (values < 0)).any():
            row, column = at[negative.argmax()] + 1
            raise InputError(f"the entry ({row}, {column}) is negative, so it is no length")
        tails, heads = at[apart].T.tolist()
        arcs = list(zip(tails, heads, values[apart].tolist(), strict=True))
        return numbered_graph(f"a graph in {title}", n, [], arcs, options)
    if options.shape == "edges":
        raise InputError(f"the matrix of a graph is square, and this has the shape {shape}")
    require_dense_size(*shape)
    if len(np.unique(at[:, 0] * shape[1] + at[:, 1])) < len(at):
        raise InputError("an entry of the sparse matrix is given twice")
    dense = np.zeros(shape)
    dense[at[:, 0], at[:, 1]] = values
    return dense_dataset(dense, options).after(f"read as a sparse matrix in {title}")


def _as_table(values: Floats, options: ReadOptions) -> Dataset:
    """Through text that reads back as the same numbers. Rows count from 0, as numpy's do."""
    require_at_most(MAX_TEXT_VALUES, values.size, "values to choose columns from")
    grid = replace(Grid.of(values.astype(TEXT)), lines=np.arange(len(values)))
    return read_grid(grid, replace(options, header=False))
