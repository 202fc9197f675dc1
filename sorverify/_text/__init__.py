"""Text for people: plain lines here, and beside them notebooks and progress."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..model._numbers import scientific


def printable(text: str) -> str:
    """One line, with control characters escaped, so that users' text cannot drive the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def table(rows: Iterable[Sequence[object]], indent: str = "  ") -> list[str]:
    """Lines of left-aligned columns. A row's last cell may be of any length."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths: dict[int, int] = {}
    for row in cells:
        for column, cell in enumerate(row[:-1]):
            widths[column] = max(widths.get(column, 0), len(cell))
    return [
        (indent + "  ".join(cell.ljust(widths.get(i, 0)) for i, cell in enumerate(row))).rstrip()
        for row in cells
    ]


def paragraphs(*blocks: Sequence[str]) -> str:
    """Blocks of lines, with a blank line between those that are not empty."""
    return "\n\n".join("\n".join(block) for block in blocks if block)


def brief(number: float | Fraction) -> str:
    """A number to ten digits; a whole number in full."""
    if isinstance(number, Fraction) and number and not 1e-300 < abs(number) < 1e300:
        return scientific(number, 10)
    number = float(number)
    return f"{number:.0f}" if abs(number) < 1e15 and number % 1 == 0 else f"{number:.10g}"
