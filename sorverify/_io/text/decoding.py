"""From bytes to text: Unicode by its marks, and code pages by their looks."""

import codecs
import re
from contextlib import suppress

from ...model import InputError

# UTF-32 comes first, because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western words have few accents in a row. Other scripts have nothing but such bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81-\x83\x88\x8d\x8f\x90\x9d]")
_FROM_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}
_CODE_PAGES = "cp1250 cp1251 cp1253 cp1255 cp1256 cp874 cp932 cp949 gbk big5"
# On fewer, the guess is often wrong.
_FEWEST_BYTES = 64


def decode_unicode(data: bytes) -> str:
    return _decoded(data, _unicode_encoding(data), "save the file as UTF-8")


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a notice if its encoding had to be assumed."""
    advice = "name its encoding with --encoding, such as cp1251, gbk or cp932"
    found = encoding or _unicode_encoding(data)
    try:
        return _decoded(data, found, advice), ()
    except InputError:
        if encoding or found != "utf-8" or b"\0" in data:
            raise
        if not _NOT_WESTERN.search(data):
            text = data.decode("utf-8", "surrogateescape").translate(_FROM_CP1252)
            return _tidied(text), (_assumed("Windows-1252"),)
        if page := _code_page(data):
            with suppress(InputError):
                return _decoded(data, page, advice), (_assumed(page),)
        raise


def _assumed(page: str) -> str:
    return f"not UTF-8: read as {page} (--encoding names another)"


def _code_page(data: bytes) -> str | None:
    """Judged on the words that are not ASCII, since the numbers of a table would drown them."""
    from charset_normalizer import from_bytes

    words = dict.fromkeys(re.findall(rb"[\x40-\xff]+", data[: 1 << 20]))
    sample = b" ".join([word for word in words if not word.isascii()][:500])
    if len(sample) < _FEWEST_BYTES:
        return None
    best = from_bytes(sample, cp_isolation=_CODE_PAGES.split()).best()
    return None if best is None else best.encoding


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
        raise InputError(f"there is no such text encoding as {encoding!r}; {advice}") from None
    if 4 * text.count("\0", 0, 1000) > min(len(text), 1000):
        raise InputError("this is binary data in no format that can be read")
    return _tidied(text)


def _tidied(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
