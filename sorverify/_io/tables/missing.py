"""Leaving out the rows that lack a value."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from ...model import InputError
from ...model._arrays import Mask
from ..text.numerals import Cells, is_missing
from .table import Table

# "none" and "-" are often the names of groups.
_NO_LABEL = {"", "?", "na", "n/a", "#n/a", "nan", "<na>", "null"}


def complete_rows(
    table: Table, numbers: Iterable[int], labels: Iterable[int]
) -> tuple[Table, Mask]:
    """The table without the rows that lack a value in these columns, and which rows it keeps.

    A question mark counts in any column: that is how the UCI tables and ARFF mark a row as
    incomplete, and experiments drop it whichever columns they use.
    """
    lacking = {j: table[j] == "?" for j in range(table.width)}
    lacking |= {j: _where(table[j], lambda cell: cell.lower() in _NO_LABEL) for j in labels}
    lacking |= {j: _where(table[j], is_missing) for j in numbers}
    columns = [j for j, rows in lacking.items() if rows.any()]
    kept = ~np.logical_or.reduce(list(lacking.values()))
    if not columns:
        return table, kept
    if not kept.any():
        worst = max(columns, key=lambda j: lacking[j].sum())
        raise InputError(f"every row lacks a value, most often in the column {table.name(worst)}")
    notice = (
        f"dropped {np.sum(~kept):,} of {len(kept):,} rows for a missing value, in the "
        f"column{'s' * (len(columns) > 1)} {table.names(columns)}; the first is "
        f"{table.body.line(int(kept.argmin()))}"
    )
    return replace(table, body=table.body.where(kept), notices=(notice,)), kept


def _where(cells: Cells, test: Callable[[str], bool]) -> Mask:
    # What ends in a digit is there.
    found: Mask = np.strings.rstrip(cells, "0123456789") == cells
    found[found] = list(map(test, cells[found].tolist()))
    return found
