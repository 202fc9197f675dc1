"""Getting at the content of an input file, bounded and unpacked."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from ...model import EffortLimitError, InputError
from ...model._limits import MAX_FILE_BYTES, require_at_most
from .decoding import decode_unicode

FilePath = str | os.PathLike[str]

NPY_MARK = b"\x93NUMPY"
ZIP_MARK = b"PK\x03\x04"
_PACKINGS: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh\d1AY": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
}
_FOREIGN_FORMATS = {
    rb"\x80[\x02-\x05]": "a pickle, which could run code and is never loaded",
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or an encrypted one",
    rb"ARROW1\0": "an Arrow file",
    rb"(?s:.{257})ustar[ \0]": "a tar archive",
    rb"\x89HDF\r": "an HDF5 file",
    rb"MATLAB \d": "a MATLAB file",
    rb"%PDF-": "a PDF",
}


def shown_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def errors_naming(path: FilePath) -> Iterator[None]:
    """Put the file's name in front of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{shown_name(path)}: {error}") from None
    except MemoryError:
        raise EffortLimitError(f"{shown_name(path)}: too large for the memory at hand") from None


@contextmanager
def opened(path: FilePath) -> Iterator[tuple[bytes, IO[bytes]]]:
    """The first few bytes of a file, or of standard input for "-", and the rest to be read."""
    if "\0" in os.fspath(path) or (path == "-" and sys.stdin is None):
        raise InputError("cannot be read: there is no such file")
    try:
        with ExitStack() as stack:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            head = file.read(len(NPY_MARK))
            if head != NPY_MARK and path != "-":
                status = os.fstat(file.fileno())
                size = status.st_size if stat.S_ISREG(status.st_mode) else 0
                require_at_most(MAX_FILE_BYTES, size, "bytes")
            yield head, file
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None


def read_up_to(limit: int, file: IO[bytes], head: bytes = b"") -> bytes:
    """`head` and what follows. Memory grows with what is there, and not with `limit`."""
    content = io.BytesIO()
    content.write(head)
    while chunk := file.read(min(1 << 20, limit - content.tell())):
        content.write(chunk)
    return content.getvalue()


def read_rest(head: bytes, file: IO[bytes]) -> bytes:
    """The whole content of an opened file, unpacked if it is gzip, bzip2 or xz."""
    data = read_up_to(MAX_FILE_BYTES + 1, file, head)
    for mark, (packing, unpack) in _PACKINGS.items():
        if re.match(mark, data) and len(data) <= MAX_FILE_BYTES:
            try:
                with unpack(io.BytesIO(data)) as unpacked:
                    data = read_up_to(MAX_FILE_BYTES + 1, unpacked)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"a damaged {packing} file: {error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise EffortLimitError(f"the content goes on past the limit of {MAX_FILE_BYTES:,} bytes")
    for mark, what in _FOREIGN_FORMATS.items():
        if re.match(mark, data):
            raise InputError(f"this is {what}; save the data as CSV, .xlsx or .npy")
    return data


def read_text(path: FilePath) -> str:
    """The text of a file in any Unicode encoding."""
    with opened(path) as (head, file):
        data = read_rest(head, file)
    return decode_unicode(data)
