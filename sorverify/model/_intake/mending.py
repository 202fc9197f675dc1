"""Distance matrices as other programs hand them over: condensed, or off by rounding."""

import math
from collections.abc import Callable

import numpy as np

from .._arrays import Floats, Mask, keep_smaller_direction, upper_tiles
from .._errors import InputError
from .._metrics import MatrixMetric, require_matrix_size

#: A relative error up to this is rounding. It leaves room for a few steps in float32.
ROUNDING = 4e-6
#: sqrt(|x|^2 - 2 x.y + |y|^2) has its rounding error under the root, so on the diagonal it leaves
#: the root of that error. This is the share of a row's largest distance that float32 leaves there.
ROOT_OF_ROUNDING = 8e-4

EntryName = Callable[[int, int], str]


def indexed(row: int, column: int) -> str:
    return f"distances[{row}][{column}]"


def mended_metric(
    matrix: Floats, entry: EntryName = indexed
) -> tuple[MatrixMetric, tuple[str, ...]]:
    """The metric of a finite matrix, and notices of the rounding errors that were mended.

    Any larger fault raises InputError, with the place that `entry` gives it.
    """
    try:
        return MatrixMetric(matrix), ()
    except InputError:
        if matrix.ndim != 2 or not 0 < len(matrix) == matrix.shape[1]:
            raise
    require_matrix_size(len(matrix))
    notices = (*_check_diagonal(matrix, entry), *_check_pairs(matrix, entry))
    mended = matrix.copy()
    np.fill_diagonal(mended, 0)
    keep_smaller_direction(mended)
    return MatrixMetric(mended), notices


def equal_up_to_rounding(a: Floats, b: Floats, scale: float | Floats) -> Mask:
    """Small distances may carry the error of ones of size `scale`, unless they are whole."""
    gap, whole = np.abs(a - b), (a % 1 == 0) & (b % 1 == 0)
    size = np.maximum(np.abs(a), np.abs(b))
    # Whole numbers are exact until they outgrow float32.
    allowed = np.where(whole, size * (size > 2**24), np.maximum(size, scale))
    equal: Mask = gap <= ROUNDING * allowed
    return equal


def typical_distance(matrix: Floats) -> float:
    step = max(1, len(matrix) // 200)
    sample = matrix[::step, ::step]
    return float(np.median(sample[sample > 0])) if (sample > 0).any() else 0.0


def _check_diagonal(matrix: Floats, entry: EntryName) -> list[str]:
    diagonal, farthest = matrix.diagonal(), matrix.max(axis=1)
    zero = equal_up_to_rounding(diagonal, np.zeros(len(matrix)), farthest)
    if not zero.all() and _is_computed(matrix):
        is_root = (diagonal <= ROOT_OF_ROUNDING * farthest) | _is_root_of_ulps(matrix)
        zero |= is_root & (diagonal > 0)
    if not zero.all():
        i = int(zero.argmin())
        raise InputError(f"{entry(i, i)}: {diagonal[i]} is on the diagonal, which must be 0")
    largest = np.abs(diagonal).max()
    return [f"the diagonal was set to 0; it was off by up to {largest:.2g}"] if largest else []


def _is_computed(matrix: Floats) -> bool:
    """Whether most distances have two decimals or more, as roots have and typed numbers lack."""
    step = max(1, len(matrix) // 200)
    tenths = 10 * matrix[::step, ::step][matrix[::step, ::step] > 0]
    return bool(2 * np.sum(np.abs(tenths - tenths.round()) > 1e-6) > tenths.size)


def _is_root_of_ulps(matrix: Floats) -> Mask:
    """Far from the origin the error is larger, but its square is a few units in the last place."""
    diagonal = matrix.diagonal()
    units = 32 * np.frexp(np.frexp(diagonal)[0] ** 2)[0]
    is_small = (diagonal <= typical_distance(matrix) / 20) & (np.ptp(diagonal) > 0)
    found: Mask = is_small & (np.abs(units - units.round()) < 2e-3)
    return found


def _check_pairs(matrix: Floats, entry: EntryName) -> list[str]:
    negative = matrix < 0
    np.fill_diagonal(negative, False)
    if negative.any():
        i, j = divmod(int(negative.argmax()), len(matrix))
        raise InputError(f"{entry(i, j)}: {matrix[i, j]} is negative")
    scale, largest = typical_distance(matrix), 0.0
    # The formula errs by as much in the square of every other distance.
    noise = 3 * max(matrix.diagonal().max(), 0)
    for rows, columns in upper_tiles(len(matrix)):
        there, back = matrix[rows, columns], matrix[columns, rows].T
        equal = equal_up_to_rounding(there, back, scale)
        if noise and not equal.all():
            equal |= np.sqrt(np.abs(there - back)) * np.sqrt(np.abs(there + back)) <= noise
        if not equal.all():
            i, j = map(int, np.argwhere(~equal)[0] + (rows.start, columns.start))
            raise InputError(
                f"{entry(i, j)}: {matrix[i, j]} differs from {matrix[j, i]} at {entry(j, i)}; "
                "distances must be symmetric"
            )
        largest = max(largest, np.abs(there - back).max())
    notice = f"d(i, j) and d(j, i) differed by rounding, up to {largest:.2g}; the smaller is used"
    return [notice] if largest else []


def condensed_points(length: int) -> int | None:
    """The n for which there are `length` pairs, if there is one."""
    n = (1 + math.isqrt(1 + 8 * length)) // 2
    return n if length and n * (n - 1) // 2 == length else None


def from_condensed(values: Floats) -> Floats:
    """The square matrix of scipy's condensed form: the rows of the upper triangle, end to end."""
    if (n := condensed_points(len(values))) is None:
        raise InputError(
            f"distances: {len(values):,} numbers in a row are neither a square matrix nor the "
            "n(n-1)/2 of a condensed one"
        )
    return from_triangle(values, n, upper=True, diagonal=False)


def from_triangle(values: Floats, n: int, *, upper: bool, diagonal: bool) -> Floats:
    """The symmetric matrix of which `values` are one triangle, row by row."""
    require_matrix_size(n)
    matrix, start = np.zeros((n, n)), 0
    for row in range(n):
        first, end = (row + (not diagonal), n) if upper else (0, row + diagonal)
        matrix[row, first:end] = matrix[first:end, row] = values[start : start + end - first]
        start += end - first
    return matrix
