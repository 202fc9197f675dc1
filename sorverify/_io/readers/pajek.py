"""Pajek's .net files. networkx is not used: it passes over sections that it does not know."""

import re

from ...model import InputError
from ...model._graphs import Edge
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import Line, counts_in, expected, has_line, lines_of
from ..text.numerals import is_word
from .graphs import edge_of, length_of, node_of, numbered_graph

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_VERTEX = re.compile(r'\s*(\S+)\s*(?:"([^"]*)"|(\S*))')


def _read(text: str, options: ReadOptions) -> Dataset:
    names: list[str] = []
    edges: list[Edge] = []
    arcs: list[Edge] = []
    section, row = "", 0
    for line in lines_of(text):
        fields = line[1].split()
        if fields[0].startswith("*"):
            section, row = fields[0].lower().rstrip(":"), 0
            if section == "*vertices" and not names:
                names = _numbers_of_vertices(line)
            elif section not in (_LINKS if names else ("*network",)):
                raise expected("one network: *Vertices, then *Edges, *Arcs or *Matrix", line)
        elif section == "*vertices" and (vertex := _VERTEX.match(line[1])):
            names[node_of(vertex[1], len(names), line)] = vertex[2] or vertex[3] or vertex[1]
        elif section in _LINKS:
            links = edges if section.startswith("*edges") else arcs
            links += _links(section, row, len(names), line)
            row += 1
    if not names:
        raise InputError("a Pajek file needs a line `*Vertices n`")
    are_distinct = len(set(names)) == len(names)
    return numbered_graph("Pajek", names if are_distinct else len(names), edges, arcs, options)


def _numbers_of_vertices(line: Line) -> list[str]:
    sizes = counts_in(" ".join(line[1].split()[1:2]))
    if not sizes or not sizes[0]:
        raise expected("the number of vertices", line)
    require_matrix_size(sizes[0])
    return [str(node + 1) for node in range(sizes[0])]


def _links(section: str, row: int, n: int, line: Line) -> list[Edge]:
    fields = line[1].split()
    if section == "*matrix":
        if len(fields) != n or row >= n:
            raise expected(f"{n} rows of {n} numbers", line)
        lengths = (length_of(field, line) for field in fields)
        return [(row, head, length) for head, length in enumerate(lengths) if length]
    if section.endswith("list"):
        return [edge_of([fields[0], head], n, line) for head in fields[1:]]
    # Words for drawing may follow the length, or stand in its place.
    has_length = len(fields) > 2 and not (is_word(fields[2]) and len(fields) > 3)
    return [edge_of(fields[: 2 + has_length], n, line)]


PAJEK: Format[str] = Format(
    "pajek",
    "a Pajek file",
    lambda text, suffix: has_line(text, r"\*vertices\b"),
    _read,
    takes=("undirected",),
    shapes=("edges",),
)
