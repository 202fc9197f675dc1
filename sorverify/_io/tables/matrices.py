"""Distance matrices in a table: square or triangular, with or without labels."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model import InputError
from ...model._arrays import Floats, Mask
from ...model._intake.headings import meaning_of
from ...model._intake.mending import equal_up_to_rounding, from_condensed, from_triangle
from ..dataset import Dataset, ReadOptions
from ..text.cells import Grid
from ..text.numerals import (
    Cells,
    counts_rows,
    decimal_mark,
    holds_numbers,
    is_missing,
    is_number,
    is_word,
    plain,
    read_numbers,
    whole_value,
)
from .preamble import carries_meaning
from .squares import as_distances, distances_if_likely, likeness

_MOST_TITLES = 50
_BLANKS = ("", "-", "NA", "NaN", "nan")


@dataclass(frozen=True)
class _Block:
    """One way to see the grid: the cells from row `top` and column `left` are the distances."""

    grid: Grid
    top: int
    left: int
    headings: list[str]
    row_names: list[str]

    @property
    def cells(self) -> Cells:
        return self.grid.cells[self.top :, self.left :]

    def place(self, row: int, column: int) -> str:
        return f"{self.grid.line(self.top + row)}, column {self.left + column + 1}"

    def numbers(self, wanted: Mask, options: ReadOptions) -> tuple[Floats, tuple[str, ...]]:
        cells = self.cells[:, : wanted.shape[1]][wanted]
        mark, notices = decimal_mark([cells], options.decimal, self.grid.separator)
        values = read_numbers(cells, mark, lambda i: self.place(*np.argwhere(wanted)[i]))
        return values, notices

    def explains_its_top(self, n: int) -> bool:
        """Whether all that stands above a matrix of n points is prose, or their count."""
        above = map(self.grid.filled, range(self.top - bool(self.headings)))
        return all(whole_value(cells[0]) == n for cells in above if carries_meaning(cells))

    def notices(self) -> tuple[str, ...]:
        notices = self.grid.skipped(0, self.top - bool(self.headings), "above the matrix")
        if self.headings and is_number(self.headings[-1]):
            notices += (f"the numbers in {self.grid.line(self.top - 1)} are taken as labels",)
        return notices

    @property
    def is_labelled(self) -> bool:
        """Whether the rows and the columns name the same points."""
        rows = self.row_names
        return len(set(rows)) == len(self.cells) and sorted(rows) == sorted(self.headings)

    @property
    def has_axes(self) -> bool:
        meanings = set(map(meaning_of, self.headings))
        return not self.is_labelled and bool({"axis", "latitude"} & meanings)

    def labels(self, n: int, *, upper: bool = False) -> tuple[str, ...] | None:
        # A triangle without its diagonal lacks one point in its rows and another in its columns.
        rows, columns = self.row_names, self.headings
        joined = rows + columns[-1:] if upper else columns[:1] + rows
        return next((tuple(each) for each in (rows, columns, joined) if len(each) == n), None)


def read_matrix(grid: Grid, options: ReadOptions) -> Dataset | None:
    """The matrix that fills the grid, if it holds one."""
    is_headed = is_word(grid.cells[0, 0])
    if options.says_matrix and 1 in grid.cells.shape and grid.cells.size > 1 and not is_headed:
        values, notices = _Block(grid, 0, 0, [], []).numbers(grid.cells != "", options)
        return as_distances(from_condensed(values), "a condensed", options).after(*notices)
    if len(grid.lines) > grid.cells.shape[1] + _MOST_TITLES:
        return None
    for block in _blocks(grid, options.header):
        if block.has_axes and not options.shape:
            continue
        filled = ~np.logical_or.reduce([block.cells == blank for blank in _BLANKS])
        if dataset := _triangle(block, filled, options) or _square(block, options):
            return dataset.after(*block.notices())
    return None


def _blocks(grid: Grid, header: bool | None) -> Iterator[_Block]:
    """The ways to set the labels aside, the most telling first."""
    height = len(grid.lines)
    left = int((grid.cells != "").any(axis=0).argmax())
    numbered = (i for i in range(min(height, _MOST_TITLES)) if any(map(is_number, grid.filled(i))))
    if (top := next(numbered, None)) is None:
        return
    first, above = grid.filled(top), grid.filled(top - 1) if top else []
    if (
        len(first) == 1
        and height - top > 3
        and whole_value(first[0]) in (height - top - 1, height - top)
    ):
        # PHYLIP and others begin with the number of points.
        yield from _under(grid, top + 1, left, [])
    is_headed = len(above) >= max(2, len(first) - 1) and not grid.follows_gap(top)
    if header is not False and top + 1 < height and not is_headed:
        yield from _under_numbers(grid, top + 1, left, bool(header))
    if top > 1 and above[0] in grid.filled(top - 2)[:2] and set(above[1:]) <= set(_BLANKS):
        # The first row of a lower triangle may hold nothing but its label.
        top, above = top - 1, grid.filled(top - 2)
    yield from _under(grid, top, left, above if len(above) > 1 else [])


def _under_numbers(grid: Grid, top: int, left: int, promised: bool) -> Iterator[_Block]:
    """Headings that are numbers show by counting up, or by coming again as the row names."""
    headings, names = grid.filled(top - 1), grid.cells[top:, left].tolist()
    if is_word(headings[0]) and not any(map(str.isdigit, headings[0])):
        headings = headings[1:]
    if None in map(whole_value, headings) and not promised:
        return
    if len(headings) != len(names) or len(set(headings)) < len(headings):
        return
    # Under a blank diagonal, the first row of any matrix comes again as its first column.
    has_diagonal = left + 1 < grid.cells.shape[1] and grid.cells[top, left + 1] not in _BLANKS
    is_repeated = sorted(headings) == sorted(names) and (has_diagonal or counts_rows(names))
    counts = counts_rows(headings) and len(headings) > 2
    if is_repeated or (counts and counts_rows([headings[0], *names])):
        yield _Block(grid, top, left + 1, headings, names)
    if counts or promised:
        yield from _under(grid, top, left, headings)


def _under(grid: Grid, top: int, left: int, headings: list[str]) -> Iterator[_Block]:
    names = grid.cells[top:, left].tolist()
    is_text = all(names) and not holds_numbers(grid.cells[top:, left])
    if not is_text:
        yield _Block(grid, top, left, headings, [])
    if is_text or (counts_rows(names) and len(names) > 2):
        # R and space-separated files have no heading over the row names.
        has_corner = len(headings) > len(names) and headings[0] == grid.cells[top - 1, left]
        yield _Block(grid, top, left + 1, headings[1:] if has_corner else headings, names)


def _triangle(block: _Block, filled: Mask, options: ReadOptions) -> Dataset | None:
    counts = filled.sum(axis=1)
    if len(counts) < (2 if options.shape else 3) or counts.max() < 2:
        return None
    upper = bool(counts[0] > counts[-1])
    rising = counts[::-1] if upper else counts
    if rising[0] > 1 or (np.diff(rising) != 1).any():
        return None
    # Values that are missing here and there make no triangle, even if their counts fit.
    runs = np.diff(filled, axis=1, prepend=False, append=False).sum(axis=1) // 2
    if runs.max() > 1 or not (upper or filled[counts > 0, 0].all()):
        return None
    values, notices = block.numbers(filled, options)
    ends = np.cumsum(counts)
    edge = values[(ends - counts if upper else ends - 1)[counts > 0]]
    zeros = equal_up_to_rounding(edge, np.zeros(len(edge)), np.abs(values).max())
    diagonal = bool(rising[0] == 1 and (block.is_labelled or zeros.mean() > 0.5))
    n = int(rising[-1]) + (not diagonal)
    if not block.explains_its_top(n):
        return None

    # Each entry's place in the file, laid out like the matrix, for error messages.
    def entry(i: int, j: int) -> str:
        order = from_triangle(np.arange(float(len(values))), n, upper=upper, diagonal=diagonal)
        return block.place(*np.argwhere(filled)[int(order[i, j])])

    matrix = from_triangle(values, n, upper=upper, diagonal=diagonal)
    kind = f"the {'upper' if upper else 'lower'} triangle of a"
    dataset = as_distances(matrix, kind, options, entry).after(*notices)
    return replace(dataset, labels=block.labels(n, upper=upper))


def _square(block: _Block, options: ReadOptions) -> Dataset | None:
    n, rows, columns = len(block.cells), block.row_names, block.headings
    if np.flatnonzero((block.cells != "").any(axis=0))[-1:].tolist() != [n - 1]:
        return None
    if not block.explains_its_top(n):
        return None
    is_labelled = block.is_labelled
    wanted = np.ones((n, n), dtype=bool)
    order = np.argsort(columns)[np.argsort(np.argsort(rows))] if is_labelled else np.arange(n)
    if all(cell in _BLANKS for cell in block.cells[np.arange(n), order].tolist()):
        wanted[np.arange(n), order] = False
    if options.shape == "adjacency":
        wanted &= ~np.logical_or.reduce(
            [block.cells[:, :n] == no for no in (*_BLANKS, "inf", "Inf")]
        )
    matrix = np.zeros((n, n))
    try:
        matrix[wanted], notices = block.numbers(wanted, options)
    except InputError:
        if is_labelled or not wanted.all() or _is_matrix_with_gaps(block):
            raise
        # It may be a table of points with text in it, whose reader has its own say.
        return None

    def entry(i: int, j: int) -> str:
        return block.place(i, order[j])

    matrix = matrix[:, order]
    dataset = (
        as_distances(matrix, "a", options, entry)
        if is_labelled
        else distances_if_likely(matrix, options, entry)
    )
    return dataset and replace(dataset.after(*notices), labels=block.labels(n))


def _is_matrix_with_gaps(block: _Block) -> bool:
    """Read as points, it would be offered to lose the rows with a gap."""
    corner = block.cells[:50, : min(50, len(block.cells))].tolist()
    if len(corner) < 3 or not all(is_missing(c) or plain(c, ".") for row in corner for c in row):
        return False
    values = np.array([[float(plain(cell, ".") or 0) for cell in row] for row in corner])
    zeros, mirrored = likeness(values.clip(-1e300, 1e300))
    return zeros == 1 and mirrored > 0.3
