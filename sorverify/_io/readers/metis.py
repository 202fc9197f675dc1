"""METIS and Chaco graphs: a line `nodes edges [code [weights]]`, then each node's neighbors."""

from ...model import InputError
from ...model._graphs import Edge, require_graph_size
from ...model._limits import MAX_MATRIX_POINTS
from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import counts_in, expected, first_lines, lines_of
from .graphs import edge_of, numbered_graph

#: The digits say whether there are sizes of nodes, weights of nodes, and weights of edges.
_CODES = (0, 1, 10, 11, 100, 101, 110, 111)


def _sizes(line: str) -> list[int]:
    counts = counts_in(line)
    is_header = 2 <= len(counts) <= 4 and counts[0] > 1 and [*counts, 0][2] in _CODES
    return [*counts, 0, 0][:4] if is_header else []


def _recognises(text: str, suffix: str) -> bool:
    head = first_lines(text, 50)
    if not head or not (sizes := _sizes(head[0])):
        return False
    # Rows of one length may be a list of edges under its size.
    if suffix in (".graph", ".metis", ".chaco") and len({len(r.split()) for r in head[1:]}) > 1:
        return True
    if sizes[0] > MAX_MATRIX_POINTS or not sizes[0] <= text.count("\n") <= 2 * sizes[0] + 100:
        return False
    try:
        return bool(_edges(text)[1])
    except InputError:
        return False


def _edges(text: str) -> tuple[int, list[Edge]]:
    lines = lines_of(text)
    first = next(lines, (1, ""))
    if not (sizes := _sizes(first[1])):
        raise expected("METIS' line `nodes edges`", first)
    n, m, code, weights = sizes
    require_graph_size(n, m)
    skip, step = code // 100 + code // 10 % 10 * (weights or 1), 1 + code % 10
    arcs: list[Edge] = []
    for node, line in enumerate(lines, 1):
        fields = line[1].split()[skip:]
        if node > n or len(fields) % step or len(arcs) > 2 * m:
            raise expected(f"the neighbors of a METIS graph's {n:,} nodes, and no more", line)
        for at in range(0, len(fields), step):
            arcs.append(edge_of([str(node), *fields[at : at + step]], n, line))
    edges = [(u, v, length) for u, v, length in arcs if u < v]
    mirrored = {(v, u, length) for u, v, length in arcs if u > v}
    if len(arcs) != 2 * m or len(edges) != m or set(edges) != mirrored:
        raise InputError(
            f"a connected METIS graph lists each of its {m:,} edges at both ends; this file lists "
            f"{len(arcs):,} ends, of which {2 * len(mirrored.intersection(edges)):,} match"
        )
    return n, edges


def _read(text: str, options: ReadOptions) -> Dataset:
    return numbered_graph("a METIS graph", *_edges(text), [], options)


METIS: Format[str] = Format(
    "metis", "a METIS graph", _recognises, _read, ("undirected",), ("edges",), is_bare=True
)
