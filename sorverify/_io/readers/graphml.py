"""GraphML, through networkx."""

import io
import warnings
from typing import Any

from ...model import InputError
from ...model._graphs import networkx_metric, node_attribute
from ...model._limits import MAX_GRAPHML_BYTES, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, ReadOptions
from ..tables.edge_lists import LENGTH_NAMES
from ..text.numerals import read_number
from ..text.safe_xml import refuse_entities, third_party_errors


def read_graphml(data: bytes, options: ReadOptions) -> Dataset:
    options.refuse("GraphML", "sheet", "encoding", "decimal", "header")
    graph = _parse(data)
    for _, values in graph.nodes(data=True):
        values.update(graph.graph.get("node_default", {}) | values)
    for *_, values in graph.edges(data=True):
        values.update(graph.graph.get("edge_default", {}) | values)
    weight = _length_attribute(graph, options)
    for u, v, values in graph.edges(data=True):
        # Some programs declare every attribute a string.
        if isinstance(values.get(weight), str):
            values[weight] = read_number(values[weight].strip(), place=f"edge {u!r} to {v!r}")
    attributes = {key: list(map(str, node_attribute(graph, key))) for key in options.attributes}
    metric, notices = networkx_metric(graph, weight)
    weighted = any(weight in values for *_, values in graph.edges(data=True))
    source = f"lengths from the attribute {weight!r}" if weighted else "each edge has length 1"
    return Dataset(
        metric,
        attributes=attributes,
        labels=_labels(graph),
        notices=(f"shortest paths; {source} (--columns names an edge attribute)", *notices),
    )


def _parse(data: bytes) -> Any:
    import networkx as nx

    require_at_most(MAX_GRAPHML_BYTES, len(data), "bytes of GraphML")
    require_matrix_size(data.count(b"<node "))
    with third_party_errors("GraphML"), warnings.catch_warnings(action="ignore"):
        refuse_entities(io.BytesIO(data))
        if data.count(b"<graph ") + data.count(b"<graph>") > 1:
            raise InputError("the file holds several graphs, or nested ones; save one by itself")
        return nx.read_graphml(io.BytesIO(data), force_multigraph=True)


def _labels(graph: Any) -> tuple[str, ...]:
    """igraph and Gephi make up the ids, and keep the names in an attribute."""
    for key in ("name", "label"):
        names = tuple(str(values.get(key, node)) for node, values in graph.nodes(data=True))
        if len(set(names)) == len(names) and names != tuple(graph):
            return names
    return tuple(graph)


def _length_attribute(graph: Any, options: ReadOptions) -> str:
    if options.columns is not None:
        if len(options.columns) != 1:
            raise InputError("--columns: for GraphML, name the one edge attribute with the lengths")
        return options.columns[0]
    present = {key for *_, values in graph.edges(data=True) for key in values}
    found = sorted(key for key in present if str(key).lower() in LENGTH_NAMES)
    if len(found) > 1:
        raise InputError(f"the edges have {' and '.join(found)}; choose the length with --columns")
    return found[0] if found else "weight"
