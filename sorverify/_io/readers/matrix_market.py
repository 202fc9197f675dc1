"""Matrix Market files, also as network collections have them: scipy refuses many of those."""

import re

import numpy as np

from ...model import InputError
from ...model._arrays import Floats
from ...model._intake.mending import from_triangle
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..tables.shapes import TABLE_OPTIONS
from ..text.cells import Grid, build_grid
from ..text.lines import counts_in, has_line, lines_of
from ..text.numerals import read_numbers
from .arrays import dense_dataset, require_dense_size, sparse_dataset

_BANNER = r"%+[^\S\n]*+MatrixMarket\b"
_TITLE = "Matrix Market"


def _recognises(text: str, suffix: str) -> bool:
    if has_line(text[:10_000], _BANNER):
        return True
    sizes = counts_in(next(lines_of(text), (0, ""))[1]) if suffix == ".mtx" else []
    return len(sizes) == 3 and sizes[0] == sizes[1]


def _read(text: str, options: ReadOptions) -> Dataset:
    banner = re.search(rf"(?i){_BANNER}(.*)", text[:10_000])
    words = set(banner[1].lower().split()) if banner else {"symmetric"}
    if odd := words & {"complex", "hermitian", "skew-symmetric"}:
        raise InputError(f"a {min(odd)} matrix of {_TITLE} holds no distances or points")
    grid = build_grid(((number, line.split()) for number, line in lines_of(text)), " ")
    if "array" in words:
        return dense_dataset(_array(grid, "symmetric" in words), options)
    shape, entries = _shape_and_entries(text, grid)
    widths = (2, 3) if "pattern" in words or not banner else (3,)
    table = _numbers(entries, widths)
    shape = shape or (int(np.clip(table[:, :2].max(), 0, 2**40)),) * 2
    if (wrong := (table[:, :2] % 1 != 0) | (table[:, :2] < 1) | (table[:, :2] > shape)).any():
        place = entries.line(int(wrong.any(axis=1).argmax()))
        raise InputError(f"{place}: expected a row in 1..{shape[0]} and a column in 1..{shape[1]}")
    at = table[:, :2].astype(np.intp) - 1
    values = table[:, 2] if table.shape[1] == 3 else np.ones(len(table))
    if "symmetric" in words and shape[0] == shape[1]:
        apart = at[:, 0] != at[:, 1]
        at, values = np.vstack([at, at[apart, ::-1]]), np.concatenate([values, values[apart]])
    return sparse_dataset(_TITLE, shape, at, values, options)


def _shape_and_entries(text: str, grid: Grid) -> tuple[tuple[int, int] | None, Grid]:
    """Collections of edge lists turn the line `rows columns entries` into a comment, or drop it."""
    for comment in re.findall(r"(?m)^%+([\d \t]++)$", text[:100_000]):
        if len(sizes := counts_in(comment)) == 3 and sizes[2] == len(grid.lines):
            return (sizes[0], sizes[1]), grid
    if grid.widths.max() == 2:
        return None, grid
    sizes, found = counts_in(" ".join(grid.filled(0))), len(grid.lines) - 1
    if len(sizes) != 3 or sizes[2] != found or not found:
        raise InputError(
            f"{grid.line(0)}: expected `rows columns entries` of {_TITLE}, and {found:,} entries "
            "follow"
        )
    return (sizes[0], sizes[1]), grid.rows(1)


def _array(grid: Grid, is_symmetric: bool) -> Floats:
    if len(sizes := counts_in(" ".join(grid.filled(0)))) != 2 or not all(sizes):
        raise InputError(f"{grid.line(0)}: expected `rows columns` of {_TITLE}")
    require_dense_size(height := sizes[0], width := sizes[1])
    needed = height * (height + 1) // 2 if is_symmetric else height * width
    if needed != len(grid.lines) - 1:
        raise InputError(f"{grid.line(0)}: {needed:,} values, but {len(grid.lines) - 1:,} follow")
    values = _numbers(grid.rows(1), (1,)).ravel()
    # The values go column by column, so a lower triangle comes as the rows of an upper one.
    if is_symmetric:
        return from_triangle(values, height, upper=True, diagonal=True)
    return values.reshape(width, height).T


def _numbers(grid: Grid, widths: tuple[int, ...]) -> Floats:
    width = int(grid.widths[0]) if grid.widths[0] in widths else widths[0]
    if (uneven := grid.widths != width).any():
        raise InputError(f"{grid.line(int(uneven.argmax()))}: expected {width} number(s)")
    return np.column_stack([read_numbers(grid.cells[:, j], ".", grid.line) for j in range(width)])


MATRIX_MARKET: Format[str] = Format(
    "mtx", f"a {_TITLE} file", _recognises, _read, TABLE_OPTIONS, SHAPES
)
