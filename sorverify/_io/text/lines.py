"""The lines of a format that has a record on each."""

import re
from collections.abc import Iterator
from itertools import islice

from ...model import InputError
from ...model._limits import MAX_LINE_LENGTH, MAX_LINES, require_at_most
from .numerals import whole_value

#: A line's number and its text.
Line = tuple[int, str]
COMMENT_MARKS = ("%", "#", "//", "```")
_HEAD = 1 << 18


def pieces(text: str) -> Iterator[str]:
    """Runs of whole lines, so that no step needs a second copy of the text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + (1 << 16)) + 1 or len(text)
        last_line = max(start, text.rfind("\n", start, end - 1) + 1)
        require_at_most(MAX_LINE_LENGTH, end - last_line, "characters in one line")
        yield text[start:end]
        start = end


def lines_of(text: str) -> Iterator[Line]:
    """Those that are neither empty nor a comment, without the spaces at their end."""
    require_at_most(MAX_LINES, text.count("\n"), "lines")
    lines = (line for piece in pieces(text) for line in piece.removesuffix("\n").split("\n"))
    for number, line in enumerate(map(str.rstrip, lines), 1):
        if line and not line.lstrip().startswith(COMMENT_MARKS):
            yield number, line


def first_lines(text: str, count: int) -> list[str]:
    """The trimmed lines by which a format is recognised. The last may be cut short."""
    return [line.strip() for _, line in islice(lines_of(text[:_HEAD]), count)]


def has_line(text: str, pattern: str) -> bool:
    """Whether a line near the top begins like this, in any letter case."""
    return re.search(rf"(?i)\n[^\S\n]*+(?:{pattern})", f"\n{text[:_HEAD]}") is not None


def counts_in(line: str) -> list[int]:
    """The line's numbers, if it has nothing but whole ones from 0."""
    values = [whole_value(field) for field in line.split()]
    counts = [value for value in values if value is not None and value >= 0]
    return counts if len(counts) == len(values) else []


def expected(what: str, line: Line) -> InputError:
    return InputError(f"line {line[0]}: expected {what}, got {line[1].strip()!r:.60}")
