"""What the readers of graphs share: nodes that are numbered from 1, and networkx's graphs."""

from collections.abc import Sequence
from typing import Any

from ...model import InputError
from ...model._graphs import Edge, named_graph, networkx_metric, node_attribute
from ..dataset import Dataset, ReadOptions
from ..tables.edge_signs import LENGTH_NAMES
from ..text.lines import Line, expected
from ..text.numerals import read_number, whole_value

#: The options that a graph with attributes heeds.
GRAPH_OPTIONS = ("attributes", "columns", "undirected")


def node_of(field: str, n: int, line: Line) -> int:
    """The point of a node in 1..n."""
    node = int(field) if len(field) < 10 and field.isdecimal() else whole_value(field)
    if node is None or not 1 <= node <= n:
        raise expected(f"nodes in 1..{n}", line)
    return node - 1


def length_of(field: str, line: Line) -> float:
    if (length := read_number(field, place=f"line {line[0]}")) < 0:
        raise InputError(f"line {line[0]}: the length {length} is negative")
    return length


def edge_of(fields: Sequence[str], n: int, line: Line) -> Edge:
    """From `u v` or `u v length`."""
    if len(fields) not in (2, 3):
        raise expected("two nodes and perhaps a length", line)
    length = length_of(fields[2], line) if fields[2:] else 1.0
    return node_of(fields[0], n, line), node_of(fields[1], n, line), length


def numbered_graph(
    title: str,
    names: Sequence[str] | int,
    edges: list[Edge],
    arcs: list[Edge],
    options: ReadOptions,
) -> Dataset:
    """`names` may be the number of nodes, which are then called 1, 2, 3 as in the file."""
    labels = tuple(map(str, range(1, names + 1)) if isinstance(names, int) else names)
    metric, notices = named_graph(edges, labels, arcs, undirected=bool(options.undirected))
    is_plain = all(edge[2] == 1 for edge in metric.edges)
    lengths = "each edge has length 1" if is_plain else "the weights are lengths"
    about = f"read as {title}: shortest paths; {lengths}"
    return Dataset(metric, labels=labels, notices=(about, *notices))


def from_networkx(graph: Any, options: ReadOptions) -> Dataset:
    for _, values in graph.nodes(data=True):
        values.update(graph.graph.get("node_default", {}) | values)
    for *_, values in graph.edges(data=True):
        values.update(graph.graph.get("edge_default", {}) | values)
    present = {key for *_, values in graph.edges(data=True) for key in values}
    weight = length_attribute(present, options)
    for u, v, values in graph.edges(data=True):
        # Some programs declare every attribute a string.
        if isinstance(values.get(weight), str):
            values[weight] = read_number(values[weight].strip(), place=f"edge {u!r} to {v!r}")
    attributes = {key: list(map(str, node_attribute(graph, key))) for key in options.attributes}
    metric, notices = networkx_metric(graph, weight, bool(options.undirected))
    return Dataset(
        metric,
        attributes=attributes,
        labels=_labels(graph),
        notices=(about_lengths(weight, weight in present), *notices),
    )


def length_attribute(present: set[str], options: ReadOptions) -> str:
    if options.columns is not None:
        if len(options.columns) != 1:
            raise InputError("--columns: for this graph, name the one attribute with the lengths")
        return options.columns[0]
    found = sorted(key for key in present if str(key).lower() in LENGTH_NAMES)
    if len(found) > 1:
        raise InputError(f"the edges have {' and '.join(found)}; choose the length with --columns")
    return found[0] if found else "weight"


def about_lengths(attribute: str, is_present: bool) -> str:
    source = f"lengths from the attribute {attribute!r}" if is_present else "each edge has length 1"
    return f"shortest paths; {source} (--columns names an edge attribute)"


def _labels(graph: Any) -> tuple[str, ...]:
    """igraph and Gephi make up the ids, and keep the names in an attribute."""
    ids = tuple(map(str, graph))
    for key in ("name", "label"):
        names = tuple(str(values.get(key, node)) for node, values in graph.nodes(data=True))
        if len(set(names)) == len(names) and names != ids:
            return names
    return ids
