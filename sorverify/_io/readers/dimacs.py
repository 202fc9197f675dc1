"""The graphs of the DIMACS challenges (.gr, .clq, .col), and those of PACE, which follow them."""

import re

from ...model import InputError
from ...model._graphs import Edge, require_graph_size
from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import counts_in, expected, lines_of
from .graphs import edge_of, numbered_graph

_PROBLEM = re.compile(r"(?i)\n[^\S\n]*+p([^\S\n]++[a-z]++)+([^\S\n]++\d++){1,3}[^\S\n]*+(\n|\Z)")
_NO_LENGTHS = ("max", "min", "asn", "cnf", "wcnf", "aux", "hs")


def _recognises(text: str, suffix: str) -> bool:
    """A problem line with nothing but comments above it. `p q 3 4` may also be a row of a table."""
    if not (match := _PROBLEM.search(head := f"\n{text[:100_000]}")):
        return False
    above = [line.split()[0].lower() for _, line in lines_of(head[: match.start()])]
    below = next((line.split()[0].lower() for _, line in lines_of(head[match.end() :])), "e")
    is_named = match[0].split()[1].lower() in ("sp", "edge", "edges", "col", *_NO_LENGTHS)
    return is_named or (
        all(word[0] == "c" for word in above) and (below in "aec" or below.isdigit())
    )


def _read(text: str, options: ReadOptions) -> Dataset:
    lines = (line for line in lines_of(text) if not line[1].lstrip().startswith(("c", "C")))
    first = next(lines, (1, ""))
    letter, kind, sizes = [*first[1].lower().split(maxsplit=2), "", "", ""][:3]
    if kind in _NO_LENGTHS:
        raise InputError(f"a DIMACS file of the kind `p {kind}` holds no graph with lengths")
    if letter != "p" or len(counts := counts_in(sizes)) < 2:
        raise expected("DIMACS' line `p kind nodes edges`", first)
    n, m = counts[:2]
    require_graph_size(n, m)
    edges: list[Edge] = []
    arcs: list[Edge] = []
    weighted_nodes = 0
    for line in lines:
        letter, *fields = line[1].lower().split()
        if letter in ("a", "e"):
            (arcs if letter == "a" else edges).append(edge_of(fields, n, line))
        elif letter.isdecimal():
            edges.append(edge_of([letter, *fields], n, line))
        elif letter in ("n", "v"):
            weighted_nodes += 1
        else:
            raise expected("`a u v length` or `e u v`", line)
    # Files differ in whether they list and count an edge once or in both directions.
    if (found := len(edges) + len(arcs)) not in (m, 2 * m) and not _counts_twice(edges, m):
        raise InputError(f"line {first[0]}: DIMACS' line says {m:,} edges, but {found:,} follow")
    dataset = numbered_graph("a DIMACS graph", n, edges, arcs, options)
    return dataset.noting(*["the values on the nodes are not used"] * bool(weighted_nodes))


def _counts_twice(edges: list[Edge], m: int) -> bool:
    pairs = {edge[:2] for edge in edges}
    return 2 * len(edges) == m and not any((v, u) in pairs for u, v in pairs)


DIMACS: Format[str] = Format(
    "dimacs", "a DIMACS file", _recognises, _read, takes=("undirected",), shapes=("edges",)
)
