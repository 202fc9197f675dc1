"""Which columns of a table are coordinates, and which one names the points."""

import re
import shlex
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from ...model import InputError
from ...model._arrays import Floats
from ...model._intake.headings import Meaning, meaning_of
from ..text.numerals import (
    Cells,
    holds_numbers,
    is_missing,
    is_partly_numbers,
    is_time_of_day,
    sample,
    whole_value,
)
from .table import Table

_POSITIONS = ("x", "y", "lat", "lon", "lng", "latitude", "longitude")
_INDEXED = re.compile(r"\d+:[-+]?[\d.]+(e[-+]?\d+)?", re.IGNORECASE)


def choose_columns(table: Table, aside: set[int]) -> tuple[list[int], dict[int, str]]:
    """The coordinate columns, and the reason for leaving out each of the others."""
    others = [j for j in range(table.width) if j not in aside]
    meanings = {j: meaning_of(table.heading(j)) for j in others}
    in_plane = {"x", "y"} <= {table.heading(j).lower() for j in others}
    judged = [j for j in others if j not in table.declared]
    reasons = {j: _no_coordinate(table, j, meanings[j], in_plane) for j in judged}
    left_out = {
        j: why for j, why in {**reasons, **table.declared}.items() if why and j not in aside
    }
    used = [j for j in others if j not in left_out]
    _refuse_indexed_values(table, [j for j in judged if reasons[j]], used)
    if on_earth := latitude_and_longitude(table, used):
        return on_earth, left_out | {j: "not a position" for j in used if j not in on_earth}
    if has_zero_diagonal(table, used):
        return used, left_out
    unsure = [j for j in used if j not in table.declared and not _is_axis(table, j)]
    counting = [j for j in unsure if is_row_numbers(whole_numbers(table, j))]
    if counting and len(used) > 1:
        used = _without_row_numbers(table, used, counting)
        left_out[counting[0]] = "row numbers"
    if not used:
        listed = ", ".join(f"{table.name(j)} is {left_out[j]}" for j in list(left_out)[:6])
        advice = "; --columns names them" * any(holds_numbers(table[j]) for j in others[:100])
        raise InputError(f"no column holds coordinates ({listed}){advice}")
    if len(used) > 2 and used[0] not in table.declared:
        _refuse_doubtful_column(table, used, may_be_classes=not aside)
    return used, left_out


def has_zero_diagonal(table: Table, columns: Sequence[int]) -> bool:
    """Whether the columns make a square, as a distance matrix does."""
    is_square = 2 < len(columns) == len(table.body.lines)
    return is_square and all(whole_value(table[j][row]) == 0 for row, j in enumerate(columns))


def latitude_and_longitude(table: Table, columns: Sequence[int]) -> list[int]:
    """Those two of the columns, in that order, if the headings name them."""
    found = [
        [j for j in columns if meaning_of(table.heading(j)) == meaning]
        for meaning in ("latitude", "longitude")
    ]
    if not all(found):
        return []
    if len(found[0] + found[1]) > 2:
        raise InputError(
            f"{table.names(sorted(found[0] + found[1]))}: there is more than one position in a "
            "row; choose a latitude and a longitude with --columns"
        )
    return found[0] + found[1]


def label_column(table: Table, candidates: Sequence[int]) -> int | None:
    """The column that tells the points apart: names before other text, and that before ids."""
    ranked = []
    for column in candidates:
        cells, meaning = sample(table[column]), meaning_of(table.heading(column))
        filled = sum(map(bool, cells)) / len(cells)
        if meaning == "name" and filled:
            ranked.append((0, -filled, column))
        elif filled >= 0.9 and not holds_numbers(table[column]):
            ranked.append((1 if meaning != "class" else 2, 0, column))
        elif filled == 1 and _is_index(table, column, meaning):
            ranked.append((3, 0, column))
    return next((column for *_, column in sorted(ranked) if _has_no_repeats(table[column])), None)


def _has_no_repeats(cells: Cells) -> bool:
    filled = cells[cells != ""]
    return all(len(set(part.tolist())) == len(part) for part in (filled[:100], filled))


def is_row_numbers(values: Floats) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ...; in a longer table, any run of whole numbers in any order."""
    if len(values) < 3 or values[0] % 1 or np.ptp(values) != len(values) - 1:
        return False
    if len(values) < 6:
        return values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    return bool((np.diff(np.sort(values)) == 1).all())


def _is_axis(table: Table, column: int) -> bool:
    # R calls the row numbers X once it has read them back.
    heading = table.heading(column)
    return meaning_of(heading) == "axis" and (heading != "X" or "Y" in table.headings)


def _is_index(table: Table, column: int, meaning: Meaning | None) -> bool:
    by_heading = meaning in ("id", "counter") or _is_unnamed_first(table, column)
    return by_heading or (meaning is None and is_row_numbers(whole_numbers(table, column)))


def _is_unnamed_first(table: Table, column: int) -> bool:
    return bool(table.headings) and not any(islice(table.headings, column + 1))


def _no_coordinate(table: Table, column: int, meaning: Meaning | None, in_plane: bool) -> str:
    """Why the column cannot be a coordinate, by its heading and its kind of content."""
    cells, is_position = table[column], meaning in ("axis", "latitude", "longitude")
    # Blanks with a dash or a question mark here and there are a column of remarks.
    if not is_position and "" in cells[:20].tolist() and all(map(is_missing, cells)):
        return "empty"
    # A wide table is judged on fewer cells of each column.
    if not holds_numbers(cells, max(10, 20_000 // table.width) if table.width > 40 else 500):
        # An x or a latitude is never left out: reading it will name the first bad cell.
        is_needed = table.heading(column).lower() in _POSITIONS
        if (is_needed and (in_plane or meaning != "axis")) or (
            meaning in (None, "axis") and is_partly_numbers(cells)
        ):
            return ""
        return "text" if (cells != "").any() else "empty"
    if meaning == "id":
        return "an id"
    if is_position or not (meaning or _is_unnamed_first(table, column)):
        return ""
    if meaning == "amount":
        return "not a position" if in_plane else ""
    whole = [whole_value(cell) for cell in sample(cells)]
    if 2 * whole.count(None) > len(whole):
        return ""
    if meaning == "counter":
        return "an id" if 2 * len(set(whole)) > len(whole) else ""
    return "class numbers" if meaning == "class" else "an id"


def whole_numbers(table: Table, column: int) -> Floats:
    """The values, if they begin with whole numbers and all are plain; otherwise nothing."""
    cells = table[column]
    if all(whole_value(cell) is not None or is_missing(cell) for cell in cells[:8].tolist()):
        cells = cells[np.strings.rstrip(cells, "0123456789.") != cells]
        with suppress(ValueError), np.errstate(over="ignore"):
            values = np.strings.replace(cells, ",", ".").astype(np.float64)
            is_plain = (np.abs(values) < 2**53).all() and not (values[:8] % 1).any()
            return values if is_plain else values[:0]
    return np.empty(0)


def _refuse_indexed_values(table: Table, left_out: list[int], used: list[int]) -> None:
    """Cells such as 3:0.5 are sparse coordinates, unless they are times or have a heading."""
    samples = {j: sample(table[j][table[j] != ""], 20) for j in left_out[:100]}
    indexed = [
        j
        for j, cells in samples.items()
        if any(map(_INDEXED.fullmatch, cells)) and not all(map(is_time_of_day, cells))
    ]
    if indexed and (len(indexed) > 1 or not table.heading(indexed[0])):
        advice = f"; to leave them out, give {_flag(table, used)}" if used else ""
        raise InputError(
            f"column {table.name(indexed[0])} has index:value cells, but the rows are not those "
            f"of a libsvm file, `class index:value ...`{advice}"
        )


def _without_row_numbers(table: Table, used: list[int], counting: list[int]) -> list[int]:
    rest = [j for j in used if j != counting[0]]
    if len(rest) < 2 or len(counting) > 1:
        raise InputError(
            f"column {table.name(counting[0])} could be row numbers or a coordinate; give "
            f"{_flag(table, rest)} or {_flag(table, used)}"
        )
    return rest


def _refuse_doubtful_column(table: Table, used: list[int], *, may_be_classes: bool) -> None:
    """A first or last column of whole numbers beside measurements, which looks like none itself."""
    for column in (used[0], used[-1]):
        rest, values = [j for j in used if j != column], whole_numbers(table, column)
        if len(values) < 6 or (values % 1).any():
            continue
        if column == used[0] and not _is_axis(table, column) and (np.diff(values) > 0).all():
            doubt = "rising whole numbers, so it could be ids"
        elif may_be_classes and _could_be_classes(table, column, values):
            doubt = "a few different whole numbers, so it could be classes (for --group)"
        else:
            continue
        if 2 * sum(not len(whole_numbers(table, j)) for j in rest[:20]) > len(rest[:20]):
            raise InputError(
                f"column {table.name(column)} has {doubt} or a coordinate; "
                f"give {_flag(table, rest)} or {_flag(table, used)}"
            )


def _could_be_classes(table: Table, column: int, values: Floats) -> bool:
    # Programs make up headings such as 0 and V1, and scikit-learn's users call the classes y.
    mute = r"([vx]?\d+)?" if "x" in map(str.lower, table.headings) else r"([vx]?\d+|y)?"
    is_mute = re.fullmatch(mute, table.heading(column).lower()) is not None
    return is_mute and 2 <= len(np.unique(values)) <= min(20, len(values) // 3)


def _flag(table: Table, columns: list[int]) -> str:
    if len(columns) > 4 and columns == list(range(columns[0], columns[-1] + 1)):
        return f"--columns {columns[0] + 1}-{columns[-1] + 1}"
    names = [table.handle(j) for j in columns]
    return f"--columns {shlex.quote(','.join(names))}"
