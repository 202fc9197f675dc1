"""A table with a row for each edge of a graph."""

from collections.abc import Sequence

import numpy as np

from ...model import InputError
from ...model._arrays import Floats
from ...model._graphs import named_graph
from ...model._intake.headings import words_of
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, ReadOptions
from ..text.cells import Grid
from ..text.numerals import Cells, decimal_mark, holds_numbers, is_number, is_word, whole_value
from .table import Table

_ENDS = [
    ("source", "target"),
    ("source", "destination"),
    ("origin", "destination"),
    ("from", "to"),
    ("src", "dst"),
    ("tail", "head"),
    ("node1", "node2"),
]
# Without a column of lengths beside them, these could as well be coordinates.
_SHORT_ENDS = [("u", "v"), ("i", "j"), ("a", "b"), ("start", "end")]
LENGTH_NAMES = ("weight", "length", "distance", "dist", "cost")


def has_edge_headings(grid: Grid) -> bool:
    """Whether the first row names the ends of an edge, which no number has to show."""
    return _name_an_edge(grid.cells[0].tolist(), grid.rows(1))


def holds_edges(table: Table) -> bool:
    """Whether the table is an edge list. Raises InputError if it could be points as well."""
    if _name_an_edge(table.headings, table.body):
        return True
    columns = _filled_columns(table)
    if len(columns) not in (2, 3) or (columns[2:] and not holds_numbers(table[columns[2]])):
        return False
    tails, heads = table[columns[0]], table[columns[1]]
    if holds_numbers(tails) or holds_numbers(heads):
        keys = tuple(_key(table.heading(j)) for j in columns[:2])
        is_unclear = (not table.headings or keys in _SHORT_ENDS) and _number_the_nodes(tails, heads)
    elif set(tails[:1000].tolist()) & set(heads[:1000].tolist()) - {""}:
        return True
    else:
        # Edges that share no node, or points with two names each.
        is_unclear = not table.headings and len(set(heads[:1000].tolist())) == len(heads) > 1
    if is_unclear:
        raise InputError(
            "the rows could be points, or the edges of a graph; "
            "give --format points or --format edges"
        )
    return False


def read_edges(table: Table, options: ReadOptions) -> Dataset:
    options.refuse("an edge list", "attributes")
    tail, head, *length = _edge_columns(table, options)
    ends, names = _numbered(table.texts(tail) + table.texts(head))
    count = len(table.body.lines)
    lengths, about_mark = _lengths(table, length[0], options) if length else (np.ones(count), ())
    edges = list(zip(ends[:count], ends[count:], lengths.tolist(), strict=True))
    metric, notices = named_graph(edges, names)
    source = f"lengths from the column {table.name(length[0])}" if length else "each of length 1"
    about = f"shortest paths; edges from the columns {table.names([tail, head])}, {source}"
    return Dataset(metric, labels=tuple(names), notices=(about, *notices, *about_mark))


def _lengths(table: Table, column: int, options: ReadOptions) -> tuple[Floats, tuple[str, ...]]:
    mark, notices = decimal_mark([table[column]], options.decimal, table.body.separator)
    lengths = table.numbers(column, mark)
    if lengths.min() < 0:
        row = int(np.argmax(lengths < 0))
        raise InputError(f"{table.place(row, column)}: the length {lengths[row]} is negative")
    return lengths, notices


def _key(heading: str) -> str:
    """The same for "from" and SNAP's "FromNodeId"."""
    words = [word for word in words_of(heading) if word != "id"]
    return words[0] if words[1:] == ["node"] else "".join(words)


def _name_an_edge(headings: Sequence[str], body: Grid) -> bool:
    """Whether two headings name the ends of an edge, with no fractions under them."""
    ends = _named_ends(list(map(_key, headings))) or []
    cells = (cell for j in ends for cell in body.cells[:20, j].tolist())
    return bool(ends) and not any(is_number(c) and whole_value(c) is None for c in cells)


def _named_ends(keys: list[str]) -> list[int] | None:
    for pair in _ENDS + _SHORT_ENDS * bool(set(LENGTH_NAMES) & set(keys)):
        if set(pair) <= set(keys) and not {"x", "lat", "latitude"} & set(keys):
            return [keys.index(word) for word in pair]
    return None


def _filled_columns(table: Table) -> list[int]:
    return np.flatnonzero((table.body.cells[:1000] != "").any(axis=0)).tolist()


def _number_the_nodes(tails: Cells, heads: Cells) -> bool:
    """Whether the pairs differ, and use all of 0..n-1 or 1..n."""
    if len(tails) < 3 or not (np.strings.isdecimal(tails) & np.strings.isdecimal(heads)).all():
        return False
    if (tails == heads).any():
        return False
    with np.errstate(over="ignore"):
        nodes = np.unique(np.concatenate([tails, heads]).astype(np.float64))
    return bool(nodes[0] <= 1 and nodes[-1] - nodes[0] == len(nodes) - 1)


def _edge_columns(table: Table, options: ReadOptions) -> list[int]:
    """The two ends, and the length if there is one."""
    advice = "give --columns FROM,TO or --columns FROM,TO,LENGTH"
    if options.columns is not None:
        named = [table.find(name) for name in options.columns]
        if len(set(named)) != len(named) or len(named) not in (2, 3):
            raise InputError(f"an edge has two ends and a length; {advice}")
        return named
    keys, filled = list(map(_key, table.headings)), _filled_columns(table)
    ends = _named_ends(keys) or filled[:2]
    if lengths := [keys.index(word) for word in LENGTH_NAMES if word in keys]:
        others = lengths
    else:
        is_index = {j for j in filled if table.headings and not keys[j]}
        others = [j for j in filled if j not in {*ends, *is_index} and holds_numbers(table[j])]
    if len(ends) < 2 or len(others) > 1 or set(ends) & set(others):
        raise InputError(f"it is not clear which columns hold the ends and the length; {advice}")
    if not table.headings and not others and filled[2:]:
        # Three bare columns are `u v length`, so text in the third is a fault to be named.
        others = [j for j in filled[2:3] if not all(map(is_word, table[j][:20].tolist()))]
    return ends + others


def _numbered(ends: list[str]) -> tuple[list[int], list[str]]:
    """Each end's point, and the points' names: numbers in their order, others as they come."""
    spellings = list(dict.fromkeys(ends))
    require_matrix_size(len(spellings))
    values = [whole_value(spelling) for spelling in spellings]
    numbers = sorted({value for value in values if value is not None})
    if None in values:
        names, name_of = spellings, spellings
    else:
        names, name_of = list(map(str, numbers)), list(map(str, values))
    point_of = {name: point for point, name in enumerate(names)}
    points = {text: point_of[name] for text, name in zip(spellings, name_of, strict=True)}
    return [points[end] for end in ends], names
