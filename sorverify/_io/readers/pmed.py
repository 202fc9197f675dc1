"""The p-median graphs of the OR-Library (J. E. Beasley)."""

import re

import numpy as np

from ...model import Cardinality, InputError
from ...model._graphs import named_graph
from ...model._metrics import require_matrix_size
from ..dataset import Dataset, Format, ReadOptions
from ..text.numerals import read_number

_HEAD = re.compile(r"\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*$", re.MULTILINE)
_EDGE = re.compile(r"(\d{1,18})\s+(\d{1,18})\s+(\S+)")


def _recognises(text: str, suffix: str) -> bool:
    """A first line `n m p`, and then m lines or, in a damaged file, the library's first edges."""
    if not (head := _HEAD.match(text)):
        return False
    n, m, p = map(int, head.groups())
    begins_alike = re.match(r"\s+1 +2 +\d+\s+2 +3 +\d+\s+3 +4 ", text[head.end() :][:200])
    return (
        1 <= p <= n <= m + 1 and m > 0 and (m == _rows(text) - 1 or (n > 9 and bool(begins_alike)))
    )


def _rows(text: str) -> int:
    return sum(1 for _ in re.finditer(r"^[ \t]*\S", text, re.MULTILINE))


def _read(text: str, options: ReadOptions) -> Dataset:
    """Of a repeated edge the last counts, as the library's optima assume. p is the default k."""
    head = _HEAD.match(text)
    n, m, p = map(int, head.groups()) if head else (0, -2, 0)
    require_matrix_size(n)
    if m != (found := _rows(text) - 1):
        raise InputError(
            f"line 1: expected `nodes edges p` of a p-median file with {found:,} edges "
            "(if it is none, give --format points or --format edges)"
        )
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    filled = [(number, line) for number, line in lines if line][1:]
    lengths: dict[tuple[int, int], float] = {}
    for number, line in filled:
        edge = _EDGE.fullmatch(line)
        u, v = sorted(map(int, edge.group(1, 2))) if edge else (0, 0)
        if (
            not edge
            or u < 1
            or v > n
            or (length := read_number(edge[3], ".", f"line {number}")) < 0
        ):
            raise InputError(
                f"line {number}: expected two nodes in 1..{n} and a length >= 0, as line 1 begins "
                "a p-median file (if it does not, give --format points or --format edges)"
            )
        lengths[u - 1, v - 1] = length
    edges = [(u, v, length) for (u, v), length in lengths.items()]
    metric = named_graph(edges, [str(node + 1) for node in range(n)])[0]
    notice = "read as an OR-Library p-median graph; its node 1 is point 0"
    origin = "node", np.arange(1, n + 1)
    return Dataset(metric, Cardinality(p) if p else None, notices=(notice,), origin=origin)


PMED: Format[str] = Format("pmed", "a p-median file", _recognises, _read, is_bare=True)
