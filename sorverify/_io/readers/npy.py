"""numpy's .npy files. The header is checked before anything is allocated for it."""

import io
import math
import warnings
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from ...model import InputError
from ...model._intake.mending import condensed_points
from ...model._limits import MAX_MATRIX_POINTS, MAX_POINTS, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..tables.shapes import TABLE_OPTIONS
from ..text.source import NPY_MARK, read_up_to
from .arrays import dense_dataset, is_condensed

_LONGEST_HEADER = 10_000


def read_npy(file: IO[bytes], options: ReadOptions) -> Dataset:
    """From a file whose first six bytes, the mark, have been read."""
    return dense_dataset(read_array(file, options), options)


def read_array(file: IO[bytes], options: ReadOptions | None = None) -> NDArray[Any]:
    """With `options`, it has to be fit to be the points or their distances."""
    shape, by_columns, dtype = _header(file)
    if dtype.hasobject:
        raise InputError("the array holds Python objects, a pickle, which is never loaded")
    if options is not None:
        require_real(shape, dtype, options)
    size = math.prod(shape) * dtype.itemsize
    if len(data := read_up_to(size, file)) < size:
        raise InputError(f"cut short: the shape {shape} needs {size:,} bytes, not {len(data):,}")
    return np.frombuffer(data, dtype).reshape(shape, order="F" if by_columns else "C")


def require_real(shape: tuple[int, ...], dtype: np.dtype[Any], options: ReadOptions) -> None:
    if dtype.kind not in "biuf" or len(shape) not in (1, 2) or min(shape) < 1:
        raise InputError(f"expected a row or a table of real numbers, got {dtype} of shape {shape}")
    if len(shape) == 1 and is_condensed(shape[0], options):
        require_matrix_size(condensed_points(shape[0]) or 0)
    else:
        require_at_most(MAX_POINTS, shape[0], "points")
    require_at_most(MAX_MATRIX_POINTS**2, math.prod(shape), "values")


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


NPY: Format[bytes] = Format(
    "npy",
    "an .npy file",
    lambda data, suffix: data.startswith(NPY_MARK),
    lambda data, options: read_npy(io.BytesIO(data[len(NPY_MARK) :]), options),
    TABLE_OPTIONS,
    SHAPES,
)
