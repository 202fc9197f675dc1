"""Guards around the libraries that parse XML."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from ...model import InputError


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
    """openpyxl and networkx answer a damaged file with whatever error they run into."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"not readable as {what}: {type(error).__name__}: {error!s:.200}"
        ) from None
