"""Weka's ARFF, and KEEL's dialect of it. scipy reads neither sparse rows nor many real headers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...model import InputError
from ...model._intake.headings import folded, meaning_of
from ...model._limits import MAX_COLUMNS, MAX_TEXT_VALUES, require_at_most
from ..dataset import Dataset, Format, ReadOptions
from ..tables.columns import is_row_numbers, whole_numbers
from ..tables.edge_lists import read_edges
from ..tables.points import read_points
from ..tables.shapes import TABLE_OPTIONS
from ..tables.table import Table
from ..text.cells import build_grid
from ..text.lines import Line, expected, has_line, lines_of

_QUOTED = r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+\""""
_ATTRIBUTE = re.compile(
    rf"""(?i)@attribute\s*+({_QUOTED}|[^{{]{{1,200}}?)"""
    r"(?:\s*+\{(.*)|\s++(numeric|real|integer|int|float|double|string|date|relational)\b.*)"
)
_VALUE = re.compile(rf"""\s*+({_QUOTED}|[^,%]*+)\s*+(,|%.*|$)""")
_WORD = re.compile(rf"{_QUOTED}|[^\s,]++")
_SPARSE_VALUE = re.compile(rf"(\d{{1,9}})\s++({_QUOTED}|[^\s,]++)")
_ROW_WEIGHT = re.compile(r",\s*+\{[\d.]++\}$")


@dataclass(frozen=True)
class _Attribute:
    name: str
    #: Why it is no coordinate.
    reason: str
    #: What a sparse row means by leaving it out.
    zero: str = "0"


def _read(text: str, options: ReadOptions) -> Dataset:
    lines = lines_of(text)
    attributes = _attributes(lines)
    require_at_most(MAX_TEXT_VALUES, len(attributes) * text.count("{"), "values, with the zeros")
    grid = build_grid(((line[0], _row(line, attributes)) for line in lines), ",")
    table = Table(grid, tuple(attribute.name for attribute in attributes))
    options = replace(options, decimal=".")
    if options.shape == "edges":
        return read_edges(table, options)
    declared = {j: each.reason or _why_not(table, j) for j, each in enumerate(attributes)}
    return read_points(replace(table, declared=declared), options)


def _why_not(table: Table, column: int) -> str:
    """A numeric attribute is a coordinate, unless its name leaves no doubt."""
    name, meaning = folded(table.heading(column)), meaning_of(table.heading(column))
    if name in ("class", "label", "cluster", "target"):
        return "classes"
    is_index = meaning == "counter" and is_row_numbers(whole_numbers(table, column))
    return "an id" if meaning == "id" or is_index else ""


def _attributes(lines: Iterator[Line]) -> list[_Attribute]:
    """Reads up to the line @data."""
    attributes: list[_Attribute] = []
    is_open = False
    for line in lines:
        keyword, rest = [*line[1].split(maxsplit=1), ""][:2]
        if (keyword := keyword.lower()) == "@data" and attributes:
            return attributes
        if keyword.startswith("@attribute"):
            attributes.append(_attribute(line))
            require_at_most(MAX_COLUMNS, len(attributes), "attributes")
            is_open = "{" in line[1] and "}" not in line[1]
        elif keyword in ("@output", "@outputs"):
            outputs = set(_WORD.findall(rest))
            attributes = [
                replace(a, reason="classes") if a.name in outputs else a for a in attributes
            ]
        elif is_open:
            is_open = "}" not in line[1]
        elif keyword not in ("@relation", "@input", "@inputs") and (
            attributes or keyword[0] == "@"
        ):
            raise expected("ARFF's @attribute or @data", line)
    raise InputError("an ARFF file needs @attribute lines and then a line @data")


def _attribute(line: Line) -> _Attribute:
    match = _ATTRIBUTE.fullmatch(line[1].strip())
    if not match or (kind := (match[3] or "").lower()) == "relational":
        raise expected("an ARFF attribute that is numeric, nominal, a string or a date", line)
    name = _unquoted(match[1])
    if match[2] is not None:
        first = _VALUE.match(match[2].rpartition("}")[0] or match[2])
        return _Attribute(name, "declared classes", _unquoted(first[1]) if first else "")
    return _Attribute(name, "text", "") if kind in ("string", "date") else _Attribute(name, "")


def _row(line: Line, attributes: list[_Attribute]) -> list[str]:
    text, width = line[1].strip(), len(attributes)
    if text.endswith("}"):
        text = _ROW_WEIGHT.sub("", text)
    if text.startswith("{"):
        return _sparse_row(text, attributes, line)
    is_plain = not ("'" in text or '"' in text or "%" in text)
    values = text.split(",") if is_plain else _values(text)
    if len(values) > width and not any(values[width:]):
        del values[width:]
    elif len(values) != width:
        # Spaces and tabs part values too.
        values = list(map(_unquoted, _WORD.findall(re.sub(r"\s%.*", "", text))))
    if len(values) != width:
        raise expected(f"{width} value(s), one for each @attribute", line)
    return values


def _values(text: str) -> list[str]:
    values, at = [], 0
    while match := _VALUE.match(text, at):
        values.append(_unquoted(match[1]))
        if match[2] != ",":
            return values
        at = match.end()
    return []


def _sparse_row(text: str, attributes: list[_Attribute], line: Line) -> list[str]:
    inner, closed, _ = text[1:].rpartition("}")
    given = [(int(index), value) for index, value in _SPARSE_VALUE.findall(inner)]
    is_whole = closed and not _SPARSE_VALUE.sub("", inner).replace(",", "").strip()
    if (
        not is_whole
        or len(dict(given)) < len(given)
        or max(given, default=(0,))[0] >= len(attributes)
    ):
        raise expected(f"`{{index value, ...}}` with indices in 0..{len(attributes) - 1}", line)
    values = [attribute.zero for attribute in attributes]
    for index, value in given:
        values[index] = _unquoted(value)
    return values


def _unquoted(value: str) -> str:
    if len(value := value.strip()) > 1 and value[0] == value[-1] and value[0] in "'\"":
        return re.sub(r"\\(.)", r"\1", value[1:-1])
    return value


ARFF: Format[str] = Format(
    "arff",
    "an ARFF file",
    lambda text, suffix: has_line(text, r"@(attribute|relation)[^\S\n]"),
    _read,
    TABLE_OPTIONS,
    ("points", "matrix", "edges"),
)
