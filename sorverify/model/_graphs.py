"""Shortest-path distances in a weighted graph."""

from __future__ import annotations

import logging
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Floats, as_list, finite_number, frozen_square, keep_smaller_direction
from ._errors import InputError, suggestion
from ._limits import MAX_GRAPH_WORK, MAX_MAGNITUDE, require_at_most
from ._metrics import MatrixMetric, require_matrix_size
from ._numbers import whole_number

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[int, int, float]
_SOURCES_PER_STEP = 256
_progress = logging.getLogger("sorverify.progress")


class GraphMetric(MatrixMetric):
    """Undirected edges `(u, v, length)` on 0..n-1. Of parallel edges the shortest counts.

    The matrix is built at once: path lengths summed from opposite ends can differ by rounding, and
    only the whole matrix can be made symmetric.
    """

    known_metric = True

    def __init__(self, edges: Iterable[Sequence[float]], n: int | None = None) -> None:
        self.edges = tuple(_edge(e, f"edges[{i}]") for i, e in enumerate(as_list(edges, "edges")))
        last = max((max(u, v) for u, v, _ in self.edges), default=-1)
        self.n = last + 1 if n is None else n
        if self.n < 1:
            raise InputError("edges: the graph has no points")
        if last >= self.n:
            raise InputError(f"edges: point {last} is outside 0..{self.n - 1}")
        require_graph_size(self.n, len(self.edges))
        self.matrix = frozen_square(self.n, self._fill)

    def _fill(self, matrix: Floats) -> None:
        from scipy.sparse import csgraph

        graph = _adjacency(self.edges, self.n)
        for start in range(0, self.n, _SOURCES_PER_STEP):
            if start:
                _progress.info("shortest paths: %d of %d points", start, self.n)
            sources = np.arange(start, min(start + _SOURCES_PER_STEP, self.n))
            matrix[sources] = rows = csgraph.dijkstra(graph, indices=sources)
            if rows.max() > MAX_MAGNITUDE:
                _require_connected(graph, range(self.n))
                raise InputError(f"edges: a shortest path is longer than {MAX_MAGNITUDE:g}")
        keep_smaller_direction(matrix)

    def to_spec(self) -> dict[str, Any]:
        # The format has no point count, so a lone point is written as a loop.
        return {"edges": [list(edge) for edge in self.edges] or [[0, 0, 0.0]]}


def require_graph_size(nodes: int, edges: int) -> None:
    require_matrix_size(nodes)
    require_at_most(MAX_GRAPH_WORK, nodes * edges, "points times edges")


def named_graph(
    edges: Sequence[Edge],
    names: Sequence[str],
    arcs: Sequence[Edge] = (),
    *,
    undirected: bool | None = None,
) -> tuple[GraphMetric, list[str]]:
    """The metric and its notices, with errors that call the nodes by their names.

    Each of the `arcs` needs its reverse, unless `undirected`. False says that there is such a flag.
    """
    require_matrix_size(len(names))
    notices = _one_way(arcs, names, undirected)
    edges = [*edges, *arcs]
    if names:
        _require_connected(_adjacency(edges, len(names)), names)
    ways = {(min(u, v), max(u, v), length) for u, v, length in edges if u != v}
    longer = len(ways) - len({way[:2] for way in ways})
    if longer:
        notices.append(f"{longer:,} edge(s) repeat a pair with another length; the shortest counts")
    return GraphMetric(edges, len(names)), notices


def networkx_metric(
    graph: nx.Graph[Any], weight: str, undirected: bool | None = None
) -> tuple[GraphMetric, list[str]]:
    """The metric on the nodes in their order, and its notices. No `weight` means length 1."""
    number = {node: index for index, node in enumerate(graph)}
    edges, unweighted, others = [], 0, set[str]()
    for u, v, data in graph.edges(data=True):
        edges.append((number[u], number[v], _length(data.get(weight, 1), f"edge {u!r} to {v!r}")))
        if weight not in data:
            unweighted += 1
            others.update(data)
    if 0 < unweighted == len(edges) and weight != "weight":
        hint = f"; {suggestion(weight, sorted(others, key=str))}" if others else ""
        raise InputError(f"no edge has the attribute {weight!r}{hint}")
    names = [str(node) for node in graph]
    two_way, arcs = ([], edges) if graph.is_directed() else (edges, [])
    metric, notices = named_graph(two_way, names, arcs, undirected=undirected)
    if unweighted and (others or unweighted < len(edges)):
        notices.append(f"{unweighted:,} edge(s) have no {weight!r} and count as length 1")
    return metric, notices


def node_attribute(graph: nx.Graph[Any], name: str) -> list[Hashable]:
    """The attribute's value on each node."""
    known = {key: None for _, data in graph.nodes(data=True) for key in data}
    if name not in known:
        hint = f"; {suggestion(name, known)}" if known else ""
        raise InputError(f"no node has the attribute {name!r}{hint}")
    for node, data in graph.nodes(data=True):
        if name not in data:
            raise InputError(f"node {node!r}: its {name!r} is missing")
    return [data[name] for _, data in graph.nodes(data=True)]


def _edge(edge: object, place: str) -> Edge:
    fields = edge if isinstance(edge, list | tuple) else as_list(edge, place)
    if len(fields) != 3:
        raise InputError(f"{place}: expected [u, v, length], got {len(fields)} values")
    u, v = whole_number(fields[0], f"{place}[0]"), whole_number(fields[1], f"{place}[1]")
    return u, v, _length(fields[2], f"{place}[2]")


def _length(value: object, place: str) -> float:
    if (length := finite_number(value, place)) < 0:
        raise InputError(f"{place}: the length {length} is negative")
    return length


def _adjacency(edges: Sequence[Edge], n: int) -> Any:
    from scipy.sparse import csr_array

    shortest: dict[tuple[int, int], float] = {}
    for u, v, length in edges:
        shortest[u, v] = shortest[v, u] = min(length, shortest.get((u, v), length))
    tails, heads = np.array(list(shortest), dtype=np.int32).reshape(-1, 2).T
    # Explicit zeros of a sparse matrix are edges of length 0.
    return csr_array((np.array(list(shortest.values())), (tails, heads)), shape=(n, n))


def _require_connected(graph: Any, names: Sequence[object]) -> None:
    from scipy.sparse import csgraph

    parts, part_of = csgraph.connected_components(graph, directed=False)
    if parts > 1:
        apart = names[int(np.argmax(part_of != part_of[0]))]
        raise InputError(
            f"edges: the graph is disconnected ({parts} parts): no path joins {names[0]!r:.60} and "
            f"{apart!r:.60}; join the parts or verify each alone"
        )


def _one_way(arcs: Sequence[Edge], names: Sequence[str], undirected: bool | None) -> list[str]:
    present = set(arcs)
    lone = [(u, v) for u, v, length in arcs if (v, u, length) not in present]
    if lone and not undirected:
        tail, head = (names[node] for node in lone[0])
        advice = "make the graph undirected" if undirected is None else "give --undirected"
        raise InputError(
            f"the graph is directed, and the edge {tail!r:.60} to {head!r:.60} has no reverse of "
            f"the same length; distances must be symmetric, so {advice}"
        )
    return [f"{len(lone):,} one-way edge(s) count in both directions"] if lone else []
