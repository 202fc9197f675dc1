"""From the text of a CSV, TSV or space-separated file to its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from ...model import InputError
from ...model._limits import MAX_LINES, MAX_TEXT_VALUES, require_at_most
from ..dataset import ReadOptions
from .cells import Grid, Row, build_grid
from .lines import pieces
from .numerals import is_number, is_word

# In order of precedence. A space stands for any run of spaces and tabs.
_SEPARATORS = "\t;|, "
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_COMMENT = re.compile(r"^ *(?:[#%]|//|```).*", re.MULTILINE)
# Not comments: a spreadsheet's #N/A, and a row that begins with a name such as "#1 Store".
_ERROR_VALUE = re.compile(r" *#(N/A|[A-Z/0]+[!?])")
_NAMED_ROW = re.compile(r" *[#%](?![-+.\d]*[,;\t|])[^ ].*[,;\t|] *\"?[-+.]?\d")


def split_text(text: str, options: ReadOptions) -> tuple[Grid, tuple[str, ...]]:
    """The cells, and a notice if rows of numbers are commented out."""
    require_at_most(MAX_LINES, text.count("\n"), "lines")
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() - 1 :], declared[1]
        if separator not in f"{_SEPARATORS}:":
            raise InputError(f"line 1: {separator!r} cannot separate fields")
    else:
        separator = _separator(_first_lines(text), options)
    if separator != " ":
        require_at_most(MAX_TEXT_VALUES, text.count(separator), "cells")
    grid = build_grid(_rows(_lines(text, separator), separator), separator)
    grid = replace(
        grid,
        comment=_comment_above(text[:100_000], int(grid.lines[0]), separator),
        quotes_row_numbers=re.search(r'\n"\d+"[ ,;\t][^"]', text[:10_000]) is not None,
    )
    hidden = len(re.findall(r"\n *#(?=[ ]*[-+.]?\d)[-+.\deE,;\t ]*$", text, re.MULTILINE))
    return grid, (f"skipped {hidden:,} row(s) of numbers that are commented out",) * bool(hidden)


def _comment_above(head: str, line: int, separator: str) -> tuple[str, ...]:
    above = "".join(head.split("\n")[line - 2 : line - 1])
    words = re.sub(r"^ *([#%](?![,;\t|])|//) *", "", above)
    return tuple(_fields(words, separator)) if _COMMENT.match(above) else ()


def _lines(text: str, separator: str) -> Iterator[str]:
    """The lines, with the comments made empty."""

    def unless_data(match: re.Match[str]) -> str:
        is_data = _ERROR_VALUE.match(match[0]) or (separator != " " and _NAMED_ROW.match(match[0]))
        return match[0] if is_data else ""

    def prepared(piece: str) -> io.StringIO:
        if any(mark in piece for mark in "#%/`"):
            piece = _COMMENT.sub(unless_data, piece)
        if separator == " ":
            piece = re.sub(r' # [^"\n]{0,500}+$', "", piece.replace("\t", " "), flags=re.MULTILINE)
            piece = piece.replace(" \n", "\n")
        return io.StringIO(piece)

    return chain.from_iterable(map(prepared, pieces(text)))


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        lines = map(str.strip, lines)
    # The sentinel comes back as a row of its own, unless an open quote has swallowed it.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=separator, skipinitialspace=True)
    done, start, fields = 0, 0, []
    try:
        for fields in reader:
            start, done = done + 1, reader.line_num
            yield start, fields
    except csv.Error:
        raise InputError(f"line {done + 1}: a field never ends; is a quote left open?") from None
    if fields:
        raise InputError(f"line {start}: a quote is left open")


def _fields(line: str, separator: str) -> list[str]:
    line = line.replace("\t", " ").strip() if separator == " " else line
    try:
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [field.strip() for field in fields]


def _first_lines(text: str) -> list[str]:
    lines, size = [], 0
    for line in _lines(text, ","):
        if line.strip():
            lines.append(line.rstrip("\n")[:20_000])
            size += len(lines[-1])
        if len(lines) >= 60 or size > 60_000:
            break
    return lines


def _separator(lines: list[str], options: ReadOptions) -> str:
    """The one that gives rows of equal length, and then the one that gives the most numbers."""
    scores = {}
    for separator in _SEPARATORS:
        rows = [_fields(line, separator) for line in lines]
        data = [row for row, line in zip(rows, lines, strict=True) if re.search(r"\d", line)]
        if 2 * sum(len(row) > 1 for row in data or rows) >= len(data or rows):
            cells = (c for row in rows for c in row if not (separator == "," and " " in c))
            digits = sum(sum(map(str.isdecimal, cell)) for cell in cells if is_number(cell))
            scores[separator] = (digits > 0, len(set(map(len, rows))) == 1, digits)
    best = max(scores, key=scores.__getitem__, default=" ")
    if best == "," and _is_one_column(lines, options):
        return ";"
    # A single column has no separator, and spaces in its heading are none either.
    return best if scores else "\t"


def _is_one_column(lines: list[str], options: ReadOptions) -> bool:
    """Whether lines such as 1,5 are one number each."""
    if not lines[1:] or not all(re.fullmatch(r"[-+]?\d+(,\d+)?", s.strip()) for s in lines[1:]):
        return False
    said = (options.decimal, options.header, options.columns)
    if "," not in lines[0] and is_word(lines[0]) and said == (None, None, None):
        raise InputError(
            f"{lines[0]!r:.60} is one heading, but {lines[1]!r:.60} could be two fields; give "
            "--decimal , for one column with decimal commas, or --no-header for two under a title"
        )
    return options.decimal == ","
