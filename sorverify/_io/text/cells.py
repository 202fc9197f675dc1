"""Rows of text cells, as they stand in a file or a sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model import InputError
from ...model._arrays import Indices, Mask
from ...model._limits import MAX_COLUMNS, MAX_TEXT_VALUES, require_at_most
from .numerals import Cells

TEXT = np.dtypes.StringDType()
Row = tuple[int, list[str]]
_CELLS_PER_BATCH = 1 << 15


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, with their cells trimmed and padded to one width."""

    cells: Cells
    #: Each row's line in the file, and how many fields it had there.
    lines: Indices
    widths: Indices
    #: What parts the fields of a text file; empty for a sheet.
    separator: str = ""
    #: The words of a comment just above the first row, where numpy writes a header.
    comment: tuple[str, ...] = ()
    #: Rows begin with a number in quotes and go on without, as R writes row names.
    quotes_row_numbers: bool = False
    #: What `lines` counts.
    unit: str = "row"

    @classmethod
    def of(cls, cells: Cells, unit: str = "row") -> "Grid":
        """From cells that no text has to be split for."""
        height, width = cells.shape
        return cls(cells, np.arange(1, height + 1), np.full(height, width), unit=unit)

    def line(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def filled(self, row: int) -> list[str]:
        return [cell for cell in self.cells[row].tolist() if cell]

    def follows_gap(self, row: int) -> bool:
        return bool(row and self.lines[row] > self.lines[row - 1] + 1)

    def rows(self, start: int, stop: int | None = None) -> "Grid":
        return self.where(slice(start, stop))

    def where(self, rows: slice | Mask) -> "Grid":
        part = Grid(self.cells[rows], self.lines[rows], self.widths[rows])
        return replace(part, separator=self.separator, unit=self.unit)

    def skipped(self, start: int, stop: int, why: str) -> tuple[str, ...]:
        """The notice for leaving these rows out, if there are any."""
        last = f" to {self.lines[stop - 1]}" if stop > start + 1 else ""
        return (f"skipped {self.line(start)}{last}: {why}",) if stop > start else ()


def build_grid(rows: Iterable[Row], separator: str = "") -> Grid:
    """From (line, fields) pairs. Only a batch at a time is held as Python strings."""
    parts: list[Grid] = []
    height = width = 0
    for lines, widths, fields in _batches(rows):
        height, width = height + len(lines), max(width, *widths)
        require_at_most(MAX_COLUMNS, width, "columns")
        require_at_most(MAX_TEXT_VALUES, height * width, "cells")
        parts.append(_part(np.array(lines), np.array(widths), fields))
    if not any(len(part.lines) for part in parts):
        raise InputError("the table is empty")
    return _joined(parts, width, separator)


def _batches(rows: Iterable[Row]) -> Iterator[tuple[list[int], list[int], list[str]]]:
    """(lines, widths, all fields end to end). Lists of lists would keep the collector busy."""
    lines, widths, fields = [], [], []
    for line, row in rows:
        if row:
            lines.append(line)
            widths.append(len(row))
            fields += row
            if len(fields) >= _CELLS_PER_BATCH:
                yield lines, widths, fields
                lines, widths, fields = [], [], []
    if lines:
        yield lines, widths, fields


def _part(lines: Indices, widths: Indices, fields: list[str]) -> Grid:
    trimmed = np.strings.strip(np.array(fields, dtype=TEXT))
    if widths.min() == widths.max():
        cells = trimmed.reshape(len(lines), -1)
    else:
        cells = np.zeros((len(lines), widths.max()), dtype=TEXT)
        cells[np.arange(widths.max()) < widths[:, None]] = trimmed
    kept = (cells != "").any(axis=1)
    return Grid(cells if kept.all() else cells[kept], lines[kept], widths[kept])


def _joined(parts: list[Grid], width: int, separator: str) -> Grid:
    lines = np.concatenate([part.lines for part in parts])
    widths = np.concatenate([part.widths for part in parts])
    cells, end = np.zeros((len(lines), width), dtype=TEXT), len(lines)
    while parts:
        block = parts.pop().cells
        cells[end - len(block) : end, : block.shape[1]] = block
        end -= len(block)
    return Grid(cells, lines, widths, separator, unit="line" if separator else "row")
