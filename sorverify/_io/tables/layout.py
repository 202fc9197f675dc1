"""Finding the table in a grid: its header and its rows, among titles, units and totals."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median_low

import numpy as np

from ...model import InputError
from ...model._intake.headings import folded, meaning_of, words_of
from ..dataset import ReadOptions
from ..text.cells import Grid
from ..text.numerals import counts_rows, is_number, is_word, sample, whole_value
from .preamble import after_odd_lines, is_size_row, skipped_above
from .table import Table

_UNIT = re.compile(
    r"[(\[].*[)\]]|[kcmµn]?m|mi|ft|in|px|[km]?g|m?s|h|%|°.?|deg(rees)?|units?|:?-+:?"
)
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|mean|average):?")


def find_table(grid: Grid, options: ReadOptions) -> Table:
    start, numeric = _first_row(grid)
    top = None if options.header is False else _header_row(grid, start, numeric, options.header)
    notices: tuple[str, ...] = ()
    if top is None and not options.header:
        start = after_odd_lines(grid, start)
    if top is None and options.header is None:
        start += is_size_row(grid.rows(start), options.shape)
    if top is None and options.header is not False:
        is_header, notices = _begins_with_header(grid.rows(start), options)
        top = start if is_header else None
    above = start if top is None else top
    if top is not None:
        start = top + 1
        if start < len(grid.lines) and all(_UNIT.fullmatch(c.lower()) for c in grid.filled(start)):
            notices += grid.skipped(start, start + 1, "units")
            start += 1
    end = _end_of_rows(grid, start)
    if start >= end:
        raise InputError("the table has a header, but no rows")
    body = grid.rows(start, end)
    headings = _commented_header(grid, options) if top is None else _headings(grid, top, body)
    _require_even_rows(body, headings)
    notices = skipped_above(grid, above, body) + notices
    # A line above the table may be wider than it.
    width = max(len(headings), body.widths.max())
    body = replace(body, cells=body.cells[:, :width])
    notices += grid.skipped(end, len(grid.lines), "totals or notes below the table")
    if body.cells.shape[1] == 1 and (gaps := np.flatnonzero(np.diff(body.lines) > 1)).size:
        notices += (f"no value follows {body.line(gaps[0])}; such rows are passed over",)
    padding = ("",) * (body.cells.shape[1] - len(headings))
    return Table(body, headings and headings + padding, notices, has_guessed_headings=top is None)


def _extent(cells: Sequence[str]) -> int:
    return max((j + 1 for j, cell in enumerate(cells) if cell), default=0)


def _usual_extent(body: Grid) -> int:
    return median_low(map(_extent, body.cells[:21].tolist()))


def _first_row(grid: Grid) -> tuple[int, list[int]]:
    """Where the rows of numbers begin, damaged ones included, and the columns of numbers."""
    rows = grid.cells[: max(8, min(100, 20_000 // grid.cells.shape[1]))].tolist()
    numbers = np.array([[is_number(cell) for cell in row] for row in rows])
    if not (candidates := np.flatnonzero(numbers.any(axis=1)).tolist()):
        return 0, []
    numeric = np.flatnonzero(numbers[candidates].mean(axis=0) >= 0.5).tolist()
    usual = median_low(_extent(rows[i]) for i in candidates)
    sound = (i for i in candidates if numbers[i, numeric].all() and _extent(rows[i]) >= usual)
    start = next(sound, candidates[0])
    while start and _is_damaged_row(grid, start - 1, numeric, usual):
        start -= 1
    # The number of rows may stand above the header.
    counts_the_rest = whole_value(rows[start][0]) == len(grid.lines) - start - 2 > 1
    if counts_the_rest and all(map(is_word, grid.filled(start + 1))):
        start += 2
    return start, numeric


def _is_damaged_row(grid: Grid, row: int, numeric: list[int], extent: int) -> bool:
    filled = grid.filled(row)
    if grid.widths[row] < extent:
        # A short row is a title if it counts the rows below, or has words and is unlike them.
        if not any(map(is_word, filled)):
            return whole_value(filled[0]) != len(grid.lines) - row - 1
        lacks_one = grid.widths[row] == extent - 1 and not grid.follows_gap(row + 1)
        return bool(lacks_one) and any(map(is_number, filled))
    cells = [cell for cell in grid.cells[row, numeric].tolist() if cell]
    return any(map(is_number, cells)) or (bool(cells) and not any(map(is_word, cells)))


def _header_row(grid: Grid, start: int, numeric: list[int], promised: bool | None) -> int | None:
    """The row of words that names the columns. Rows between it and `start` are not skipped."""
    if not start:
        return None
    first = start - 1
    while first and not grid.follows_gap(first) and not any(map(is_number, grid.filled(first - 1))):
        first -= 1

    def merit(row: int) -> tuple[bool, int, int]:
        cells = grid.filled(row)
        known = sum(meaning_of(cell) is not None and len(words_of(cell)) < 3 for cell in cells)
        return len(cells) > 1, known, len(set(cells))

    top = max(range(first, start), key=merit)
    headings, body = grid.cells[top].tolist(), grid.rows(start)
    is_declaration = grid.separator == " " and headings[0][:1] == "@" != grid.filled(top)[-1][0]
    if is_declaration or not any(map(is_word, headings)):
        return None
    if _extent(headings) > max(numeric, default=0) or promised:
        return top
    has_row_names = grid.quotes_row_numbers or _has_row_names(body)
    if grid.widths[top] == _usual_extent(body) - 1 and has_row_names:
        return top
    if len(grid.filled(top)) == 1 or grid.follows_gap(top + 1):
        return None
    if grid.widths[top] >= _usual_extent(body):
        return top
    raise InputError(
        f"{grid.line(top)}: {grid.widths[top]} headings over rows of {_usual_extent(body)} "
        "fields; give --no-header if it is a title, or --header if the rows begin with a name"
    )


def _has_row_names(body: Grid) -> bool:
    names = body.cells[:200, 0].tolist()
    return len(set(names)) == len(names) and (counts_rows(names) or all(map(is_word, names)))


def _begins_with_header(grid: Grid, options: ReadOptions) -> tuple[bool, tuple[str, ...]]:
    """Whether a first row that does not stand out as words is a header, and the notices."""
    first, rest = grid.cells[0].tolist()[: grid.widths[0]], grid.rows(1)
    if options.header or not len(rest.lines):
        return bool(options.header) or not any(map(is_number, first)), ()
    below = rest.cells[0].tolist()
    notice = (f"{grid.line(0)} is taken as the header (--no-header makes it a row)",)
    is_heading = len(words_of(first[0])) == 1 and meaning_of(first[0]) in ("id", "name", "class")
    if is_heading and not meaning_of(below[0]):
        return True, notice
    if not first[0] and below[0] and (is_word(below[0]) or counts_rows(first[1:])):
        return True, notice
    if options.shape == "edges" or first != [str(j) for j in range(len(first))]:
        return False, ()
    doubt = (f"{grid.line(0)} is taken as a row (--header makes it the header)",)
    return (True, notice) if _is_from_pandas(grid) else (False, doubt)


def _is_from_pandas(grid: Grid) -> bool:
    """pandas heads a frame without headings with 0, 1, 2, and writes every float with a point."""
    columns = [sample(grid.cells[1:, j], 50) for j in range(grid.widths[0])]
    floats = sum(len(c) for c in columns if all(re.search(r"\d[.,]\d|\de-", cell) for cell in c))
    if floats >= 8 or any(all(map(is_word, column)) for column in columns):
        return True
    if len(columns) > 2:
        raise InputError(
            f"{grid.line(0)}: 0, 1, 2 could be a row, or the header that pandas writes; "
            "give --no-header or --header"
        )
    return False


def _headings(grid: Grid, top: int, body: Grid) -> tuple[str, ...]:
    headings = grid.cells[top].tolist()[: grid.widths[top]]
    # R writes no heading over the row names.
    return ("",) * (len(headings) == _usual_extent(body) - 1) + tuple(headings)


def _commented_header(grid: Grid, options: ReadOptions) -> tuple[str, ...]:
    words = grid.comment
    fits = len(words) == grid.widths[0] and not any(map(is_number, words))
    # Any short remark has as many words as some table has columns.
    is_named = {"axis", "latitude"} & set(map(meaning_of, words))
    is_wanted = {*options.attributes, *(options.columns or ())} & set(words)
    likely = grid.separator != " " or is_named or is_wanted
    return words if fits and likely and options.header is not False else ()


def _end_of_rows(grid: Grid, start: int) -> int:
    """Where the totals begin, or the notes that an empty line sets apart."""
    end = len(grid.lines)
    for row in range(end - 1, max(start, end - 20), -1):
        filled = grid.filled(row)
        if len(filled) > 1 or not is_word(filled[0]) or _usual_extent(grid.rows(start)) == 1:
            break
        if grid.follows_gap(row):
            end = row
    while end - 1 > start and _TOTAL.fullmatch(folded(grid.filled(end - 1)[0])):
        end -= 1
    return end


def _require_even_rows(body: Grid, headings: Sequence[str]) -> None:
    width = max(_extent(headings), _usual_extent(body))
    # A column without a heading may be filled in only here and there.
    room = max(width, len(headings) or median_low(body.widths[:21].tolist()))
    uneven = (body.widths < width) | (body.cells[:, room:] != "").any(axis=1)
    if headings and _usual_extent(body) > len(headings):
        width, uneven = len(headings), body.widths > len(headings)
    if uneven.any():
        row = int(uneven.argmax())
        raise InputError(
            f"{body.line(row)}: {body.widths[row]} field(s), but the table has {width} column(s)"
        )
