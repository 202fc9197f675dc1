"""Guards around the libraries that parse XML and other formats."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from ...model import InputError
from ...model._limits import MAX_GRAPH_BYTES, require_at_most
from ...model._metrics import require_matrix_size
from .decoding import decode_unicode


def is_xml(data: bytes) -> bool:
    # Without the zero bytes, UTF-16 reads like ASCII.
    head = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    return re.match(rb"<(\?xml|!--|!DOCTYPE|graphml|gexf|html)", head) is not None


def one_graph(data: bytes) -> bytes:
    """The XML of a graph that can be parsed safely and within the limits."""
    require_at_most(MAX_GRAPH_BYTES, len(data), "bytes of a graph")
    if b"\0" in data[:400]:
        # An editor that saves as UTF-16 leaves the declaration as it was.
        data = re.sub(r"^\s*<\?xml[^>]*>", "", decode_unicode(data)).encode()
    require_matrix_size(data.count(b"<node "))
    refuse_entities(io.BytesIO(data))
    if data.count(b"<graph ") + data.count(b"<graph>") > 1:
        raise InputError("the file holds several graphs, or nested ones; save one by itself")
    return data.lstrip()


def refuse_entities(file: IO[bytes]) -> None:
    """Entities can expand without bound or read other files. They are declared before the root."""
    from defusedxml import DefusedXmlException, ElementTree

    try:
        # What is no XML at all, such as a picture in a workbook, declares none.
        with suppress(ElementTree.ParseError):
            next(ElementTree.iterparse(file, events=("start",)), None)
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are never expanded") from None


@contextmanager
def third_party_errors(what: str) -> Iterator[None]:
    """Libraries answer a damaged file with whatever error they run into."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"not readable as {what}: {type(error).__name__}: {error!s:.200}"
        ) from None
