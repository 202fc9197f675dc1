"""TSPLIB instances (G. Reinelt, "TSPLIB 95"), and those of CVRPLIB and others in their style."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ...model import InputError, PointMetric
from ...model._arrays import Floats
from ...model._errors import suggestion
from ...model._intake.mending import from_triangle, mended_metric
from ...model._limits import MAX_POINTS, MAX_TEXT_VALUES, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, Format, ReadOptions
from ..text.cells import TEXT
from ..text.lines import has_line, pieces
from ..text.numerals import read_numbers

_COORDINATE_TYPES = {
    "EUC_2D": ("tsplib-euc", 2),
    "EUC_3D": ("tsplib-euc", 3),
    "MAN_2D": ("tsplib-man", 2),
    "MAN_3D": ("tsplib-man", 3),
    "MAX_2D": ("tsplib-max", 2),
    "MAX_3D": ("tsplib-max", 3),
    "CEIL_2D": ("tsplib-ceil", 2),
    "ATT": ("tsplib-att", 2),
    "GEO": ("tsplib-geo", 2),
    "XRAY1": ("tsplib-xray1", 3),
}
_ASYMMETRIC = ("ATSP", "SOP", "ACVRP")
# (upper triangle, with the diagonal). One triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
# A line is a keyword's if it has a colon, or names a section, the end or what we need. NaN is none.
_KEYWORD = re.compile(
    r"^[ \t]*(?:([A-Z_]+_SECTION|EOF)\b[ \t]*:?|([A-Z][A-Z_0-9-]++)(?:[ \t]*:|"
    r"(?:(?<=DIMENSION)|(?<=TYPE)|(?<=_FORMAT)|(?<=CAPACITY))[ \t])(.*))",
    re.MULTILINE | re.IGNORECASE,
)


@dataclass(frozen=True)
class _Section:
    name: str
    first_line: int
    text: str

    def numbers(self, expected: int) -> Floats:
        require_at_most(MAX_TEXT_VALUES, expected, "values")
        parts, found, line = [np.empty(0)], 0, self.first_line
        for piece in pieces(self.text):
            parts.append(_numbers(piece, line))
            found, line = found + len(parts[-1]), line + piece.count("\n")
            if found > expected:
                break
        if found != expected:
            count = "too many" if found > expected else f"{found:,}"
            raise InputError(f"{self.name}: {count} numbers, but DIMENSION needs {expected:,}")
        return np.concatenate(parts)


def _recognises(text: str, suffix: str) -> bool:
    return has_line(text[:10_000], r"(?-i:DIMENSION|EDGE_WEIGHT_TYPE)\s*:|NODE_COORD_SECTION")


def _read(text: str, options: ReadOptions) -> Dataset:
    header, sections = _split(text)
    if not re.fullmatch(r"0*[1-9][0-9]{0,17}", size := header.get("DIMENSION", "")[:40]):
        raise InputError(f"DIMENSION: expected the number of points, got {size!r}")
    require_at_most(MAX_POINTS, n := int(size), "points in DIMENSION")
    problem, kind = header.get("TYPE", "TSP"), header.get("EDGE_WEIGHT_TYPE", "")
    places = sections.get("NODE_COORD_SECTION") or sections.get("DISPLAY_DATA_SECTION")
    advice = "; --metric measures between the coordinates" * (places is not None)
    if options.metric and places:
        dataset = _coordinates(n, options.metric, _dimensions(kind, places), places)
        if kind == "EXPLICIT":
            dataset = dataset.noting(f"measured between the points of the {places.name}")
    elif problem in _ASYMMETRIC:
        raise InputError(f"TYPE: {problem} has no symmetric distances{advice}")
    elif kind == "EXPLICIT":
        require_matrix_size(n)
        layout = header.get("EDGE_WEIGHT_FORMAT", "")
        dataset = _explicit(n, layout, _needed(sections, "EDGE_WEIGHT_SECTION"))
    elif kind in _COORDINATE_TYPES:
        dataset = _coordinates(n, *_COORDINATE_TYPES[kind], _needed(sections, "NODE_COORD_SECTION"))
    else:
        hint = suggestion(kind, ["EXPLICIT", *_COORDINATE_TYPES])
        raise InputError(
            f"EDGE_WEIGHT_TYPE: TSPLIB has no formula for {kind or 'none':.60} ({hint}){advice}"
        )
    if problem not in ("TSP", "CVRP"):
        dataset = dataset.noting(f"of this {problem:.60} instance only the distances are used")
    return replace(dataset, origin=("node", np.arange(1, n + 1)))


def _split(text: str) -> tuple[dict[str, str], dict[str, _Section]]:
    """The first word of each keyword's value, and the sections."""
    header: dict[str, str] = {}
    sections: dict[str, _Section] = {}
    match = _KEYWORD.search(text)
    line = text.count("\n", 0, match.start() if match else 0) + 1
    while match and (keyword := (match[1] or match[2]).upper()) != "EOF":
        following = _KEYWORD.search(text, match.end())
        body = text[match.end() : following.start() if following else None]
        if keyword in sections or (keyword in header and keyword != "COMMENT"):
            raise InputError(f"line {line}: {keyword:.60} is given twice")
        if match[1]:
            sections[keyword] = _Section(keyword, line, body)
        elif body.strip() and keyword != "COMMENT":
            raise InputError(f"after line {line}: expected a keyword, got {body.strip()!r:.60}")
        else:
            header[keyword] = "".join(match[3].split()[:1]).upper()
        match, line = following, line + body.count("\n")
    return header, sections


def _needed(sections: dict[str, _Section], name: str) -> _Section:
    if name not in sections:
        aside = "; display data gives no distances" * ("DISPLAY_DATA_SECTION" in sections)
        raise InputError(f"{name}: missing, and this EDGE_WEIGHT_TYPE needs it{aside}")
    return sections[name]


def _numbers(text: str, first_line: int) -> Floats:
    def place(index: int) -> str:
        ends = np.cumsum([len(line.split()) for line in text.split("\n")])
        return f"line {first_line + np.searchsorted(ends, index, side='right')}"

    return read_numbers(np.array(text.split(), dtype=TEXT), ".", place)


def _dimensions(kind: str, section: _Section) -> int:
    if kind in _COORDINATE_TYPES and section.name == "NODE_COORD_SECTION":
        return _COORDINATE_TYPES[kind][1]
    first_row = section.text[:10_000].strip().partition("\n")[0]
    return 3 if len(first_row.split()) == 4 else 2


def _coordinates(n: int, name: str, dimensions: int, section: _Section) -> Dataset:
    rows = section.numbers(n * (dimensions + 1)).reshape(n, dimensions + 1)
    rows = rows[np.argsort(rows[:, 0])]
    nodes = rows[:, 0]
    if (wrong := (nodes % 1 != 0) | (np.diff(nodes, prepend=-np.inf) == 0)).any():
        raise InputError(f"{section.name}: the node {nodes[wrong][0]:g} is repeated or not whole")
    # Nodes 1..n are the points 0..n-1. Any other numbering is kept for the output.
    is_usual = nodes[0] == 1 and nodes[-1] == n
    labels = None if is_usual else tuple(f"{node:.0f}" for node in nodes)
    return Dataset(PointMetric(rows[:, 1:], name), labels=labels)


def _explicit(n: int, layout: str, section: _Section) -> Dataset:
    if layout == "FULL_MATRIX":
        matrix = section.numbers(n * n).reshape(n, n)
    elif layout in _TRIANGLES:
        upper, diagonal = _TRIANGLES[layout]
        values = section.numbers(n * (n - 1) // 2 + n * diagonal)
        matrix = from_triangle(values, n, upper=upper, diagonal=diagonal)
    else:
        hint = suggestion(layout, ["FULL_MATRIX", *_TRIANGLES])
        raise InputError(f"EDGE_WEIGHT_FORMAT: unknown layout {layout!r:.60}; {hint}")
    # A tour never uses the diagonal, so files keep any filler there.
    filler = ("the diagonal was set to 0",) * bool(matrix.diagonal().any())
    np.fill_diagonal(matrix, 0)
    metric, mended = mended_metric(matrix, lambda i, j: f"the weight from node {i + 1} to {j + 1}")
    return Dataset(metric, notices=filler + mended)


TSPLIB: Format[str] = Format("tsplib", "a TSPLIB file", _recognises, _read)
