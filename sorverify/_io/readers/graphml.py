"""GraphML, through networkx."""

import io

from ..dataset import Dataset, Format, ReadOptions
from ..text.safe_xml import is_xml, one_graph, third_party_errors
from .graphs import GRAPH_OPTIONS, from_networkx


def _read(data: bytes, options: ReadOptions) -> Dataset:
    import networkx as nx

    with third_party_errors("GraphML"):
        graph = nx.read_graphml(io.BytesIO(one_graph(data)), force_multigraph=True)
    return from_networkx(graph, options)


GRAPHML: Format[bytes] = Format(
    "graphml", "GraphML", lambda data, suffix: is_xml(data), _read, GRAPH_OPTIONS, ("edges",)
)
