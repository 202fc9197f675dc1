"""Getting at the content of an input file: bounded, unpacked and decoded."""

import codecs
import gzip
import io
import os
import re
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, cast

from ...model import EffortLimitError, InputError
from ...model._limits import MAX_FILE_BYTES, require_at_most

FilePath = str | os.PathLike[str]

NPY_MARK = b"\x93NUMPY"
# UTF-32 comes first, because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FOREIGN_FORMATS = {
    rb"\x80[\x02-\x05]": "a pickle, which could run code and is never loaded",
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or an encrypted one",
    rb"PAR1\x15": "a Parquet file",
    rb"\x89HDF\r": "an HDF5 file",
    rb"MATLAB \d": "a MATLAB file",
    rb"%PDF-": "a PDF",
    rb"%%MatrixMarket": "a Matrix Market file",
    rb"BZh\d1AY|\xfd7zXZ": "packed with bzip2 or xz",
}
# Western words have few accents in a row. Other scripts have nothing but such bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81-\x83\x88\x8d\x8f\x90\x9d]")
_FROM_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}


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
    """The whole content of an opened file, unpacked if it is gzip."""
    data = read_up_to(MAX_FILE_BYTES + 1, file, head)
    if data.startswith(b"\x1f\x8b") and len(data) <= MAX_FILE_BYTES:
        try:
            with gzip.open(io.BytesIO(data)) as unpacked:
                data = read_up_to(MAX_FILE_BYTES + 1, cast(IO[bytes], unpacked))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"a damaged gzip file: {error}") from None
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
    return _tidied(_decoded(data, _unicode_encoding(data), "save the file as UTF-8"))


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a notice if its encoding had to be assumed."""
    advice = "name its encoding with --encoding, such as cp1251, gbk or cp932"
    found = encoding or _unicode_encoding(data)
    try:
        return _tidied(_decoded(data, found, advice)), ()
    except InputError:
        if encoding or found != "utf-8" or b"\0" in data or _NOT_WESTERN.search(data):
            raise
    text = data.decode("utf-8", "surrogateescape").translate(_FROM_CP1252)
    return _tidied(text), ("not UTF-8: read as Windows-1252 (--encoding names another)",)


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    even, odd = data[0:400:2], data[1:400:2]
    if 2 * odd.count(0) > len(odd) and 0 not in even:
        return "utf-16-le"
    return "utf-16-be" if 2 * even.count(0) > len(even) and 0 not in odd else "utf-8"


def _decoded(data: bytes, encoding: str, advice: str) -> str:
    try:
        text = data.decode(encoding)
        if not text.isascii():
            # Some codecs let lone surrogates through.
            text.encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: not {encoding} text; {advice}") from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding {encoding}: no such text encoding; {advice}") from None
    if 4 * text.count("\0", 0, 1000) > min(len(text), 1000):
        raise InputError("this is binary data in no format that can be read")
    return text


def _tidied(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
