"""The edge lists that networkx writes: `u v {'weight': 3}`. Nothing in them is evaluated."""

import re
from dataclasses import replace

from ...model import InputError
from ...model._errors import suggestion
from ..dataset import Dataset, Format, ReadOptions
from ..tables.edge_lists import read_edges
from ..tables.table import Table
from ..text.cells import Row, build_grid
from ..text.lines import Line, expected, first_lines, lines_of
from .graphs import about_lengths, length_attribute

_EDGE = re.compile(r"([^{]++)\{\s*+(['\"].*)?\}")
# A node may be a tuple, as on a grid.
_ENDS = re.compile(r"\s*+(\([^()]*+\)|[^\s,;]++)[\s,;]++(\([^()]*+\)|[^\s,;]++)[\s,;]*+")
_ATTRIBUTE = re.compile(r"""(?:^|,)\s*+['"]([^'"]++)['"]\s*+:\s*+['"]?([^,'"]*+)""")


def _recognises(text: str, suffix: str) -> bool:
    edges = [_EDGE.fullmatch(line) for line in first_lines(text, 2)]
    return bool(edges) and all(edge and _ENDS.fullmatch(edge[1]) for edge in edges)


def _parsed(line: Line) -> tuple[list[str], dict[str, str]]:
    if not (edge := _EDGE.fullmatch(line[1])) or not (ends := _ENDS.fullmatch(edge[1])):
        raise expected("`u v {attributes}`, as networkx writes an edge", line)
    return list(ends.groups()), dict(_ATTRIBUTE.findall(edge[2] or ""))


def _read(text: str, options: ReadOptions) -> Dataset:
    present = {key for line in lines_of(text) for key in _parsed(line)[1]}
    weight = length_attribute(present, options)
    if options.columns and weight not in present:
        raise InputError(f"no edge has the attribute {weight!r}; {suggestion(weight, present)}")
    bare: list[int] = []

    def row(line: Line) -> Row:
        ends, attributes = _parsed(line)
        bare.extend([line[0]] * (weight not in attributes))
        return line[0], [*ends, attributes.get(weight, "1")]

    table = Table(build_grid(map(row, lines_of(text)), " "), ("u", "v", weight))
    dataset = read_edges(table, replace(options, columns=["1.0", "2.0", "3.0"], decimal="."))
    unweighted = f"{len(bare):,} edge(s) have no {weight!r} and count as length 1"
    about = about_lengths(weight, weight in present), *[unweighted] * bool(bare and present)
    return replace(dataset, notices=(*about, *dataset.notices[1:]))


NETWORKX_EDGES: Format[str] = Format(
    "networkx", "networkx's edge list", _recognises, _read, ("columns", "undirected"), ("edges",)
)
