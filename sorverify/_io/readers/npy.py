"""numpy's .npy files. The header is checked before anything is allocated for it."""

import io
import math
import warnings
from dataclasses import replace
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy_format

from ...model import InputError, PointMetric
from ...model._arrays import Floats, finite_array
from ...model._intake.mending import condensed_points, from_condensed
from ...model._limits import MAX_MATRIX_POINTS, MAX_POINTS, MAX_TEXT_VALUES, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, ReadOptions
from ..tables.columns import is_row_numbers
from ..tables.matrices import as_distances, distances_if_likely, doubted
from ..tables.points import doubts_about_points
from ..tables.shapes import read_grid
from ..text.cells import TEXT, Grid
from ..text.source import read_up_to

_LONGEST_HEADER = 10_000


def read_npy(file: IO[bytes], options: ReadOptions) -> Dataset:
    """From a file whose first six bytes, the mark, have been read."""
    options.refuse("an .npy file", "sheet", "encoding", "decimal", "header")
    values = _array(file, options)
    is_row = values.ndim == 1 and (options.shape or values.min() >= 0)
    if is_row and _is_condensed(len(values), options):
        dataset = as_distances(from_condensed(values), "a condensed")
        return dataset if options.shape else doubted(dataset)
    values = values.reshape(len(values), -1)
    picks_columns = options.columns or options.attributes or options.shape == "edges"
    may_be_matrix = not picks_columns and options.shape != "points"
    if may_be_matrix and (matrix := distances_if_likely(values, options)):
        return matrix
    if picks_columns or (values.shape[1] > 1 and is_row_numbers(values[:, 0])):
        return read_grid(_as_grid(values), replace(options, header=False))
    notices = (f"coordinates from all {values.shape[1]:,} column(s) of the array",)
    doubts = () if options.shape else doubts_about_points(values)
    return Dataset(PointMetric(values, options.metric or "euclidean"), notices=notices + doubts)


def _is_condensed(length: int, options: ReadOptions) -> bool:
    return options.shape == "matrix" or (not options.shape and bool(condensed_points(length)))


def _array(file: IO[bytes], options: ReadOptions) -> Floats:
    shape, by_columns, dtype = _header(file)
    if dtype.hasobject:
        raise InputError("the array holds Python objects, a pickle, which is never loaded")
    if dtype.kind not in "biuf" or len(shape) not in (1, 2) or min(shape) < 1:
        raise InputError(f"expected a row or a table of real numbers, got {dtype} of shape {shape}")
    if len(shape) == 1 and _is_condensed(shape[0], options):
        require_matrix_size(condensed_points(shape[0]) or 0)
    else:
        require_at_most(MAX_POINTS, shape[0], "points")
    require_at_most(MAX_MATRIX_POINTS**2, math.prod(shape), "values")
    size = math.prod(shape) * dtype.itemsize
    if len(data := read_up_to(size, file)) < size:
        raise InputError(f"cut short: the shape {shape} needs {size:,} bytes, not {len(data):,}")
    array = np.frombuffer(data, dtype).reshape(shape, order="F" if by_columns else "C")
    return finite_array(array, "array")


def _header(file: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    is_first_version = file.read(2)[:1] == b"\x01"
    length = file.read(2 if is_first_version else 4)
    text = file.read(min(int.from_bytes(length, "little"), _LONGEST_HEADER))
    read = (
        npy_format.read_array_header_1_0 if is_first_version else npy_format.read_array_header_2_0
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            shape, by_columns, dtype = read(io.BytesIO(length + text))
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError, IndexError):
        raise InputError("the header of this .npy file is damaged") from None
    return tuple(map(int, shape)), by_columns, dtype


def _as_grid(values: Floats) -> Grid:
    """The array as a table, whose text reads back as the same numbers."""
    require_at_most(MAX_TEXT_VALUES, values.size, "values to choose columns from")
    height, width = values.shape
    return Grid(values.astype(TEXT), np.arange(1, height + 1), np.full(height, width))
