"""Gephi's GEXF, through networkx."""

import io
import re
from xml.etree import ElementTree

from ..dataset import Dataset, Format, ReadOptions
from ..text.safe_xml import is_xml, one_graph, third_party_errors
from .graphs import GRAPH_OPTIONS, from_networkx

_KNOWN_NAMESPACE = "{http://www.gexf.net/1.2draft}"


def _recognises(data: bytes, suffix: str) -> bool:
    return is_xml(data) and b"<gexf" in data[:10_000].replace(b"\0", b"")


def _read(data: bytes, options: ReadOptions) -> Dataset:
    import networkx as nx

    with third_party_errors("GEXF"):
        # networkx knows few of the namespaces in use. Nodes and edges are the same in all.
        root = ElementTree.fromstring(one_graph(data))
        for element in root.iter():
            element.tag = _KNOWN_NAMESPACE + re.sub(r"^\{.*\}", "", element.tag)
        graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    for *_, values in graph.edges(data=True):
        values.pop("id", None)
    return from_networkx(graph, options)


GEXF: Format[bytes] = Format("gexf", "GEXF", _recognises, _read, GRAPH_OPTIONS, ("edges",))
