"""Telling an edge list from points: by its headings, or else by asking where it could be either."""

import re
import shlex
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ...model import InputError
from ...model._arrays import Indices
from ...model._intake.headings import meaning_of, words_of
from ..text.cells import Grid
from ..text.numerals import holds_numbers, is_number, sample, whole_value
from .columns import is_row_numbers, whole_numbers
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
_TRAVEL = {"distance", "dist", "cost", "km", "miles", "meters", "metres", "minutes", "travel"}
_MEASURED = re.compile(r"[xyf]|dim.*|feat.*|pc|coord.*|att.*|var.*")


def has_edge_headings(grid: Grid) -> bool:
    """Whether the first row names the ends of an edge, which no number has to show."""
    return _name_an_edge(grid.cells[0].tolist(), grid.rows(1))


def holds_edges(table: Table) -> bool:
    """Whether the table is an edge list. Raises InputError if it could be points as well."""
    if _name_an_edge(table.headings, table.body):
        return True
    columns, advice = filled_columns(table), ""
    if len(columns) in (2, 3) and all(holds_numbers(table[j]) for j in columns[2:]):
        tails, heads = table[columns[0]], table[columns[1]]
        if not (holds_numbers(tails) or holds_numbers(heads)):
            if set(tails[:1000].tolist()) & set(heads[:1000].tolist()) - {""}:
                return True
            # Edges that share no node, or points with two names each.
            if not table.headings and len(set(heads[:1000].tolist())) == len(heads) > 1:
                advice = "--format edges"
    if found := pairs_with_distances(table) or _pairs_of_ids(table, columns):
        names = shlex.quote(",".join(map(table.handle, found)))
        advice = "--format edges" + f" --columns {names}" * (found != columns)
    if advice and any(holds_numbers(table[j]) for j in columns):
        advice = f"--format points or {advice}"
    if advice:
        raise InputError(f"the rows could be points, or the edges of a graph; give {advice}")
    return False


def heading_key(heading: str) -> str:
    """The same for "from" and SNAP's "FromNodeId"."""
    words = [word for word in words_of(heading) if word not in ("id", "nid")]
    return words[0] if words[1:] == ["node"] else "".join(words)


def named_ends(keys: list[str]) -> list[int] | None:
    for pair in _ENDS + _SHORT_ENDS * bool(set(LENGTH_NAMES) & set(keys)):
        if set(pair) <= set(keys) and not {"x", "lat", "latitude"} & set(keys):
            return [keys.index(word) for word in pair]
    return None


def filled_columns(table: Table) -> list[int]:
    return np.flatnonzero((table.body.cells[:1000] != "").any(axis=0)).tolist()


def pairs_with_distances(table: Table) -> list[int] | None:
    """Two columns of repeating ids that name each row's pair, and the column of its distance."""
    if table.width > 12 or {"axis", "latitude"} & set(map(meaning_of, table.headings)):
        return None
    if not (lengths := _distance_columns(table)):
        return None
    ids = {j: table[j].tolist() for j in range(table.width) if j not in lengths}
    ids = {j: cells for j, cells in ids.items() if 1 < len(set(cells)) < len(cells)}
    named = [j for j in ids if _is_named_id(table, j) or not holds_numbers(table[j])]
    is_bare = bool(named) and not table.headings
    whole = [j for j in ids if j not in named and (is_bare or _holds_ids(table, j))]
    for a, b in combinations(named + whole, 2):
        rows, sizes = len(ids[a]), (len(set(ids[a])), len(set(ids[b])))
        if len(set(zip(ids[a], ids[b], strict=True))) == rows:
            # Either the two columns name the same places, or most of their pairs are there.
            is_dense = 2 * rows > sizes[0] * sizes[1] and rows >= sum(sizes)
            if not table.headings and a not in named:
                return [a, b, *lengths] if is_dense and rows == sizes[0] * sizes[1] else None
            if is_dense or 2 * len(set(ids[a]) & set(ids[b])) >= max(sizes):
                return [*sorted((a, b)), lengths[0]]
    return None


def _distance_columns(table: Table) -> list[int]:
    """By their headings, or else the one column that would be left as a coordinate."""
    if not table.headings:
        is_last = table.width == 3 and holds_numbers(table[2], 50)
        is_measured = is_last and not _holds_ids(table, 2) and _holds_ids(table, 0)
        return [2] if is_measured or (is_last and not holds_numbers(table[0], 50)) else []
    numeric = [j for j in range(table.width) if table.heading(j) and holds_numbers(table[j], 50)]
    if named := [j for j in numeric if _TRAVEL & set(words_of(table.heading(j)))]:
        return named
    measured = [j for j in numeric if not _is_named_id(table, j)]
    return measured if len(measured) == 1 and len(table.body.lines) >= 6 else []


def _name_an_edge(headings: Sequence[str], body: Grid) -> bool:
    """Whether two headings name the ends of an edge, with no fractions under them."""
    ends = named_ends(list(map(heading_key, headings))) or []
    cells = (cell for j in ends for cell in body.cells[:20, j].tolist())
    return bool(ends) and not any(is_number(c) and whole_value(c) is None for c in cells)


def _is_named_id(table: Table, column: int) -> bool:
    return meaning_of(table.heading(column)) in ("id", "counter", "name")


def _holds_ids(table: Table, column: int) -> bool:
    return all(map(str.isdecimal, sample(table[column], 50)))


def _pairs_of_ids(table: Table, columns: list[int]) -> list[int] | None:
    """The ends and the length, if two columns of whole numbers look like a graph."""
    if len(columns) > 2 and (
        (table.headings and not table.heading(columns[0]))
        or (not holds_numbers(first := table[columns[0]]) and len(set(sample(first))) == 1)
    ):
        # Row names, or a letter that begins each edge.
        columns = columns[1:]
    if not 2 <= len(columns) <= 4 or not _may_head_ends(table, *columns[:2]):
        return None
    if any(whole_value(table[j][0]) is None for j in columns[:2]):
        return None
    ends = [whole_numbers(table, j) for j in columns[:2]]
    if any(len(end) != len(table.body.lines) or (end % 1).any() or end.min() < 0 for end in ends):
        return None
    lengths = [j for j in columns[2:3] if holds_numbers(table[j])]
    pairs = np.column_stack(ends).astype(np.intp)
    if lengths and (loops := pairs[:, 0] == pairs[:, 1]).any():
        # A matrix that is written pair by pair has its diagonal too.
        is_diagonal = {whole_value(cell) for cell in sample(table[lengths[0]][loops])} == {0}
        pairs = pairs[~loops] if is_diagonal and loops.sum() > 2 else pairs
    return columns[:2] + lengths if _form_a_graph(pairs, len(columns) < 4) else None


def _may_head_ends(table: Table, tail: int, head: int) -> bool:
    headings = table.heading(tail), table.heading(head)
    if {"axis", "latitude", "longitude"} & set(map(meaning_of, headings)):
        return False
    stems = {re.sub(r"\d+$| [ab]$", "", " ".join(words_of(each))).strip() for each in headings}
    return (
        table.has_guessed_headings
        or tuple(map(heading_key, headings)) in _SHORT_ENDS
        or (len(stems) == 1 and not _MEASURED.fullmatch(min(stems)))
        or (_is_named_id(table, tail) and _is_named_id(table, head))
    )


def _form_a_graph(pairs: Indices, by_numbering: bool) -> bool:
    """Many points on a small grid share their coordinates too, and so are connected by chance."""
    ids, ends = np.unique(pairs, return_inverse=True)
    (tails, heads), m, n = ends.reshape(-1, 2).T, len(pairs), len(ids)
    if m < 3 or n > 2 * m - 1:
        return False
    loops, span = (
        int(np.sum(tails == heads)),
        int(np.ptp(ids) // max(1, np.gcd.reduce(ids - ids[0]))) + 1,
    )
    codes = np.unique(tails * n + heads)
    is_one_way = bool((tails <= heads).all() or (tails >= heads).all())
    is_two_way = np.array_equal(codes, np.unique(heads * n + tails))
    follows = (tails[1:] == tails[:-1]) | (heads[1:] == heads[:-1]) | (tails[1:] == heads[:-1])
    is_jumbled = m >= 20 and not (is_one_way or is_two_way or follows.mean() > 0.3)
    degrees, repeats = np.bincount(ends.ravel()), m - len(codes)
    is_even = degrees.max() < 4 * np.median(degrees)
    repeats_by_chance = is_even and 0 < repeats < 3 + 2 * (m / n) ** 2
    if is_jumbled and (repeats_by_chance or is_row_numbers(pairs[:, 0].astype(float))):
        return False
    if by_numbering and not loops and ids[0] <= 1 and np.ptp(ids) < n:
        return True
    if 10 * len(np.intersect1d(tails, heads)) < n or repeats > max(1, m // 50):
        return False
    share = _largest_part(tails, heads, n)
    if share == 1 and not loops:
        return not (is_jumbled and is_even and n < span < 2 * n and m > 1.15 * n)
    # Real networks have a few loops and stray parts, but also an order or hubs that points lack.
    has_hubs = span == n and degrees.max() >= 10 * np.median(degrees) and m > 2 * n
    is_sparse = 6 <= m < n * n / 4 and 5 * loops < m and min(np.ptp(pairs, axis=0)) > 0
    return share > 0.8 and is_sparse and bool(is_one_way or is_two_way or has_hubs)


def _largest_part(tails: Indices, heads: Indices, n: int) -> float:
    """The share of the edges that the largest connected part has."""
    if n > len(tails) * 1.25 + 1:
        return 0
    from scipy.sparse import coo_array, csgraph

    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))
    part_of = csgraph.connected_components(graph, directed=False)[1]
    return float(np.bincount(part_of[tails]).max() / len(tails))
