"""PHYLIP's distance matrices: the number of points, then a name and its distances for each."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ...model import InputError
from ...model._intake.mending import from_triangle
from ...model._limits import MAX_TEXT_VALUES, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, Format, ReadOptions
from ..tables.squares import as_distances
from ..text.cells import TEXT
from ..text.lines import Line, counts_in, expected, first_lines, lines_of
from ..text.numerals import is_number, is_word, plain, read_numbers

#: Strict names fill this many characters. They may have spaces, and touch the first number.
_NAME_WIDTH = 10
_LAYOUTS = ("square", "lower with diagonal", "upper with diagonal", "lower", "upper")
_ROWS_TO_RECOGNISE = 5


def _count(text: str) -> int:
    counts = counts_in("".join(first_lines(text, 1)))
    return counts[0] if counts and counts[1:] in ([], counts[:1]) else 0


def _rows(text: str) -> Iterator[Line]:
    """Each point's line, with the lines that its distances run over into."""
    number, parts, indent = 0, list[str](), 0
    for line in islice(lines_of(text), 1, None):
        first, depth = line[1].split(maxsplit=1)[0], len(line[1]) - len(line[1].lstrip())
        # Numbered names may be set flush right, so it takes a deeper indent to tell.
        deeper = 1 if parts and is_word(parts[0].lstrip()[0]) else _NAME_WIDTH
        if parts and is_number(first) and (not first.isdecimal() or depth >= indent + deeper):
            parts.append(line[1])
            continue
        if parts:
            yield number, " ".join(parts)
        number, parts, indent = line[0], [line[1]], depth
    if parts:
        yield number, " ".join(parts)


def _width(layout: str, row: int, n: int) -> int:
    if layout == "square":
        return n
    return (row if layout.startswith("lower") else n - 1 - row) + layout.endswith("diagonal")


def _named(line: str, width: int) -> tuple[str, list[str]] | None:
    """The name and the distances, if there are this many."""
    name, *cells = line.split()
    if len(cells) == width and not any(map(is_word, cells[:1])):
        return name, cells
    name, cells = line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:].split()
    is_name = name.isdecimal() or (is_word(name[:1]) and not re.search(r"\s-?\d*\.\d", name))
    return (name, cells) if is_name and len(cells) == width else None


def _layout(text: str, n: int) -> str | None:
    """The one that the first rows fit."""
    top = [line for _, line in islice(_rows(text[:2_000_000]), min(n, _ROWS_TO_RECOGNISE))]
    for layout in _LAYOUTS if len(top) == min(n, _ROWS_TO_RECOGNISE) else ():
        rows = [row for i, line in enumerate(top) if (row := _named(line, _width(layout, i, n)))]
        if len(rows) < len(top) or len({name for name, _ in rows}) < len(rows):
            continue
        if layout in ("lower", "upper"):
            # Without names, a triangle with its diagonal has as many fields.
            if any(not _is_zero(cells[-1]) for _, cells in rows if cells) or is_word(rows[0][0]):
                return layout
        elif all(
            _is_zero(cells[0 if layout[0] == "u" else i]) for i, (_, cells) in enumerate(rows)
        ):
            return layout
    return None


def _is_zero(cell: str) -> bool:
    return abs(float(plain(cell, ".") or 1)) < 1e-9


def _recognises(text: str, suffix: str) -> bool:
    fewest = 2 if suffix in (".dist", ".dst", ".phy", ".phylip") else 3
    return (n := _count(text)) >= fewest and _layout(text, n) is not None


def _read(text: str, options: ReadOptions) -> Dataset:
    require_matrix_size(n := _count(text))
    if n < 2 or not (layout := _layout(text, n)):
        raise InputError("expected PHYLIP's number of points, then a name and distances for each")
    require_at_most(MAX_TEXT_VALUES, n * n // (1 if layout == "square" else 2), "values")
    names, numbers, parts = list[str](), list[int](), []
    for line in _rows(text):
        width = _width(layout, len(names), n)
        if len(names) == n or not (row := _named(line[1], width)):
            raise expected(f"PHYLIP's {n:,} rows, here a name and {width:,} distance(s)", line)
        names.append(row[0])
        numbers.append(line[0])
        parts.append(read_numbers(np.array(row[1], TEXT), ".", lambda _: f"line {numbers[-1]}"))
    if len(names) < n:
        raise InputError(f"the PHYLIP matrix is to have {n:,} rows, but has {len(names):,}")
    values, upper, diagonal = np.concatenate(parts), "upper" in layout, "diagonal" in layout
    is_square = layout == "square"
    matrix = (
        values.reshape(n, n)
        if is_square
        else from_triangle(values, n, upper=upper, diagonal=diagonal)
    )

    def entry(i: int, j: int) -> str:
        return f"from {names[i]!r:.60} (line {numbers[i]}) to {names[j]!r:.60}"

    options = replace(options, format=options.shape or "matrix")
    dataset = as_distances(matrix, f"PHYLIP's {layout.split()[0]}", options, entry)
    return replace(dataset, labels=tuple(names) if len(set(names)) == n else None)


PHYLIP: Format[str] = Format(
    "phylip", "a PHYLIP matrix", _recognises, _read, shapes=("matrix",), is_bare=True
)
