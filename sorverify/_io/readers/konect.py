"""The edge lists of the KONECT collection, whose first comment says what the columns are."""

import re
from dataclasses import replace

from ..dataset import Dataset, Format, ReadOptions
from ..tables.edge_lists import read_edges
from ..tables.table import Table
from ..text.delimited import split_text

_KIND = re.compile(
    r"(?i)\s*+%[^\S\n]*+(sym|asym|bip)[^\S\n]++(\w*weighted|positive|\w*signed|dynamic)"
)


def _read(text: str, options: ReadOptions) -> Dataset:
    kind, weights = match.group(1, 2) if (match := _KIND.match(text[:1000].lower())) else ("", "")
    grid, notices = split_text(text, options)
    width = int(grid.widths.max())
    # A fourth column is a time.
    used = ["1", "2", "3"][: 2 if weights == "unweighted" or width < 3 else 3]
    options = replace(options, columns=options.columns or used)
    dataset = read_edges(Table(grid, ()), options, two_mode=kind == "bip").after(*notices)
    return dataset.noting(*["the directions of the edges are not used"] * (kind == "asym"))


KONECT: Format[str] = Format(
    "konect",
    "a KONECT file",
    lambda text, suffix: _KIND.match(text) is not None,
    _read,
    takes=("columns", "undirected", "header", "decimal"),
    shapes=("edges",),
)
