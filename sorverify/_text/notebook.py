"""How a result shows itself at a prompt and in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import NamedTuple

from . import printable

_MAX_HEADLINE = 160
_MAX_ROWS = 60


class Table(NamedTuple):
    """Cells are plain text. They are escaped when drawn."""

    rows: Iterable[Sequence[object]]
    header: Sequence[str] = ()


class Displayed(ABC):
    """A one-line `repr`, and HTML for a notebook. A dataclass needs `repr=False` to keep them."""

    @abstractmethod
    def _headline(self) -> str:
        """The verdict and the figures that matter most."""

    @abstractmethod
    def _tables(self) -> Iterable[Table]:
        """What a notebook shows below the headline. Empty tables are left out."""

    def __repr__(self) -> str:
        line = printable(self._headline())
        line = line if len(line) <= _MAX_HEADLINE else f"{line[: _MAX_HEADLINE - 3]}..."
        return f"<{type(self).__name__} {line}>"

    def _repr_html_(self) -> str:
        tables = "".join(map(_html_table, self._tables()))
        # The classes keep MathJax from reading users' dollar signs as formulas.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<p><strong>{_escaped(self._headline())}</strong></p>{tables}</div>"
        )


def _html_table(table: Table) -> str:
    remaining = iter(table.rows)
    if not (rows := [_html_row(row, "td") for row in islice(remaining, _MAX_ROWS)]):
        return ""
    if left_out := sum(1 for _ in remaining):
        rows.append(_html_row([f"and {left_out:,} more"], "td"))
    head = f"<thead>{_html_row(table.header, 'th')}</thead>" if table.header else ""
    return f"<table>{head}<tbody>{''.join(rows)}</tbody></table>"


def _html_row(cells: Sequence[object], tag: str) -> str:
    drawn = (f'<{tag} style="text-align: left">{_escaped(cell)}</{tag}>' for cell in cells)
    return f"<tr>{''.join(drawn)}</tr>"


def _escaped(value: object) -> str:
    return escape(printable(str(value)))
