"""The lines above a table. Prose may be skipped, but numbers only if they give the table's size."""

from collections.abc import Sequence
from statistics import median_high

from ...model import InputError
from ..text.cells import Grid
from ..text.numerals import counts_rows, is_number, sample, whole_value


def skipped_above(grid: Grid, stop: int, body: Grid) -> tuple[str, ...]:
    """The notice for the rows before `stop`. Raises InputError if one could carry meaning."""
    meaningful = [row for row in range(stop) if carries_meaning(grid.filled(row))]
    lines = [grid.filled(row) for row in meaningful]
    # The number of columns may have a line of its own.
    rest = [cells for cells in lines if cells != [str(_usual_width(body))]] or lines
    if not all(gives_size(cells, body) for cells in rest):
        row = next(row for row in meaningful if not gives_size(grid.filled(row), body))
        raise InputError(
            f"{grid.line(row)}: {' '.join(grid.filled(row))!r:.60} is neither a row like those "
            f"below nor their count; mend it, or give --skip-lines {grid.lines[stop - 1]}"
        )
    return grid.skipped(0, stop, "above the table" + ", and giving its size" * bool(lines))


def carries_meaning(cells: Sequence[str]) -> bool:
    """Whether the line is a declaration, or mostly numbers."""
    return cells[0].startswith("@") or 2 * sum(map(is_number, cells)) > len(cells)


def gives_size(cells: Sequence[str], body: Grid) -> bool:
    """`rows ...`, `columns rows`, or a graph's `nodes edges` or `nodes nodes edges`."""
    values, height = list(map(whole_value, cells)), len(body.lines)
    if values == [height]:
        return True
    if height < 2 or len(values) > 5:
        return False
    by_columns = values[:2] == [_usual_width(body), height]
    return values[0] == height or by_columns or _counts_a_graph(values, body)


def after_odd_lines(grid: Grid, start: int) -> int:
    """The first row from `start` that is not a line of numbers shaped unlike the rows."""
    rows = grid.rows(start)
    width, filled = _usual_width(rows), median_high((rows.cells[:200] != "").sum(axis=1).tolist())
    while start + 1 < len(grid.lines) and all(map(is_number, cells := grid.filled(start))):
        # A spreadsheet pads every line to one width.
        is_count = cells[0] == str(len(grid.lines) - start - 1)
        is_header = len(cells) == filled - 1 > 1 and counts_rows(cells)
        if len(cells) == filled or is_header or (grid.widths[start] == width and not is_count):
            break
        start += 1
    return start


def is_size_row(grid: Grid, shape: str | None) -> bool:
    """Whether a first row as wide as the others gives their size. Raises InputError if it may."""
    values, body = list(map(whole_value, grid.filled(0))), grid.rows(1)
    height, width = len(body.lines), len(values)
    if None in values or height < 2:
        return False
    if shape in (None, "edges") and width > 1 and _counts_a_graph(values, body):
        is_sure = values[0] is not None and height > values[0]
    elif shape != "edges" and (values[0] == height or values[:2] == [width, height]):
        below = [cell for row in body.cells[:20, :width].tolist() for cell in row]
        fractions = sum(is_number(cell) and whole_value(cell) is None for cell in below)
        is_measured = 2 * fractions > len(below) and height > 2
        is_exact = width > 1 and set(values[:2]) == {height, width}
        is_numbered = width > 2 and height > 2 and counts_rows(body.cells[:, 0].tolist())
        if not (is_measured or is_numbered or (is_exact and (height > 3 or fractions))):
            return False
        is_sure = is_measured and (is_exact or height >= 5)
    else:
        return False
    if not is_sure:
        raise InputError(
            f"{grid.line(0)} could be a row, or the size of the table; give --no-header if it is "
            "a row, or --header to pass over it"
        )
    return True


def _counts_a_graph(values: Sequence[int | None], body: Grid) -> bool:
    nodes, *rest = values
    if len(body.lines) not in rest[:1] and rest != [nodes, len(body.lines)]:
        return False
    if body.cells.shape[1] < 2 or not all(map(str.isdecimal, sample(body.cells[:, 0]))):
        return False
    return nodes == len(set(body.cells[:, :2].ravel().tolist()))


def _usual_width(body: Grid) -> int:
    return int(median_high(body.widths[:200].tolist()))
