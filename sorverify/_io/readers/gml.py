"""The Graph Modelling Language, through networkx."""

import re

from ...model._limits import MAX_GRAPH_BYTES, require_at_most
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import has_line
from ..text.safe_xml import third_party_errors
from .graphs import GRAPH_OPTIONS, from_networkx

_OPENING = r"graph\s*+\["
# networkx would read 1e-05 as the number 1 and a key `e`.
_BARE_EXPONENT = re.compile(r'"[^"]*+"|(?<=\s)([-+]?\d++)(?=[eE][-+]?\d)')


def _read(text: str, options: ReadOptions) -> Dataset:
    import networkx as nx

    require_at_most(MAX_GRAPH_BYTES, len(text), "bytes of a graph")
    require_matrix_size(sum(1 for _ in re.finditer(r"\bnode\s*+\[", text)))
    text = _BARE_EXPONENT.sub(lambda match: match[0] + ".0" * bool(match[1]), text)
    # Many files repeat an edge without saying so.
    text = re.sub(rf"(?m)^[^\S\n]*+{_OPENING}", r"\g<0> multigraph 1 ", text, count=1)
    with third_party_errors("GML"):
        graph = nx.parse_gml(text.split("\n"), label="id")
    return from_networkx(graph, options)


GML: Format[str] = Format(
    "gml", "GML", lambda text, suffix: has_line(text, _OPENING), _read, GRAPH_OPTIONS, ("edges",)
)
