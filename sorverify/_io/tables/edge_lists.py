"""A table with a row for each edge of a graph."""

from dataclasses import replace

import numpy as np

from ...model import InputError
from ...model._arrays import Floats
from ...model._graphs import named_graph
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, ReadOptions
from ..text.numerals import decimal_mark, holds_numbers, is_word, whole_value
from .edge_signs import LENGTH_NAMES, filled_columns, heading_key, named_ends, pairs_with_distances
from .missing import complete_rows
from .table import Table


def read_edges(table: Table, options: ReadOptions, *, two_mode: bool = False) -> Dataset:
    """With `two_mode`, each end has a numbering of its own."""
    options.refuse("an edge list", "attributes")
    tail, head, *length = _edge_columns(table, options)
    table, listed = replace(table, notices=()), len(table.body.lines)
    if options.drop_missing:
        table = complete_rows(table, length, [tail, head])[0]
    tails, heads, count = table.texts(tail), table.texts(head), len(table.body.lines)
    lengths, about_mark = _lengths(table, length[0], options) if length else (np.ones(count), ())
    source = f"lengths from the column {table.name(length[0])}" if length else "each of length 1"
    about = [f"shortest paths; edges from the columns {table.names([tail, head])}, {source}"]
    if two_mode or (length and _pairs_two_sets(tails, heads, lengths)):
        sides = table.heading(tail) or "left", table.heading(head) or "right"
        tails, heads = [f"{sides[0]} {t}" for t in tails], [f"{sides[1]} {h}" for h in heads]
        about.append("the two ends are numbered apart, so the same number is two points")
    ends, names = _numbered(tails + heads)
    edges = list(zip(ends[:count], ends[count:], lengths.tolist(), strict=True))
    metric, mended = named_graph(edges, names)
    notices = (*about, *mended, *about_mark, *table.notices)
    return Dataset(metric, labels=tuple(names), notices=notices, dropped=listed - count)


def _lengths(table: Table, column: int, options: ReadOptions) -> tuple[Floats, tuple[str, ...]]:
    mark, notices = decimal_mark([table[column]], options.decimal, table.body.separator)
    lengths = table.numbers(column, mark)
    if lengths.min() < 0:
        row = int(np.argmax(lengths < 0))
        raise InputError(f"{table.place(row, column)}: the length {lengths[row]} is negative")
    return lengths, notices


def _pairs_two_sets(tails: list[str], heads: list[str], lengths: Floats) -> bool:
    """Whether every site is paired with every customer, and site 1 is away from customer 1."""
    left, right = set(tails), set(heads)
    if left == right or len(tails) != len(left) * len(right) or min(len(left), len(right)) < 2:
        return False
    loops = [length for u, v, length in zip(tails, heads, lengths, strict=True) if u == v]
    return any(loops)


def _edge_columns(table: Table, options: ReadOptions) -> list[int]:
    """The two ends, and the length if there is one."""
    advice = "give --columns FROM,TO or --columns FROM,TO,LENGTH"
    if options.columns is not None:
        named = [table.find(name) for name in options.columns]
        if len(set(named)) != len(named) or len(named) not in (2, 3):
            raise InputError(f"an edge has two ends and a length; {advice}")
        return named
    keys, filled = list(map(heading_key, table.headings)), filled_columns(table)
    is_index = {j for j in filled if table.headings and not table.heading(j) and len(filled) > 2}
    if not named_ends(keys) and (found := pairs_with_distances(table)):
        return found
    ends = named_ends(keys) or [j for j in filled if j not in is_index][:2]
    if lengths := [keys.index(word) for word in LENGTH_NAMES if word in keys]:
        others = lengths
    else:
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
