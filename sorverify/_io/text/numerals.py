"""Numbers as people and programs write them in text."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import InputError
from ...model._arrays import LARGEST_EXACT, Floats, finite_number

#: An array of numpy's variable-width strings.
Cells = NDArray[Any]

_MISSING = {"", "-", "?", ".", "na", "n/a", "nan", "-nan", "<na>", "null", "none", "missing"}
_NOT_A_VALUE = re.compile(r"[-+]?inf(inity)?|#(n/a|[a-z/0]+[!?])")
_WRAPPED = re.compile(r"(?:np\.(?:float|u?int)\d+\((.*)\))|'(.*)|=\"(.*)\"")
_DRESSED = re.compile(
    r"[(\[]+[-+]?[\d.]+|[-+]?[\d.]+[)\];]+|[-+]?(\d+[.,]\d+ ?|\d+ )([kcmµ]?[mgs]|°?[NSEWCF])"
)
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"} | dict.fromkeys("$€£¥"))
_LONGEST = 1100


def _syntax(mark: str, separators: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{separators}])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{mark}]?\d)(?P<whole>{grouped}|\d*)(?:[{mark}](?P<part>\d*))?"
        r"(?:(?:[eE]|[dD](?=[-+]))(?P<power>[-+]?\d+)|(?P<percent> ?%))?"
    )


_SYNTAX = {".": _syntax(".", ", '"), ",": _syntax(",", ". '")}


def plain(cell: str, mark: str) -> str | None:
    """The number in Python's spelling, if the cell is one with this decimal mark."""
    if len(cell) > _LONGEST:
        return None
    if not (match := _SYNTAX[mark].fullmatch(cell) or _SYNTAX[mark].fullmatch(_undressed(cell))):
        return None
    sign, whole, gap, part, power, percent = match.groups()
    power = "-2" if percent else power
    digits = whole.replace(gap, "") if gap else whole
    return f"{sign}{digits}{'' if part is None else '.' + part}{'e' + power if power else ''}"


def _undressed(cell: str) -> str:
    cell = unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip().removesuffix("°")
    if wrapped := _WRAPPED.fullmatch(cell):
        return "".join(wrapped.groups(""))
    if cell.startswith("(") and cell.endswith(")"):
        return f"-{cell[1:-1]}"
    return f"-{cell[:-1]}" if cell.endswith("-") else cell


def is_number(cell: str) -> bool:
    return plain(cell, ".") is not None or plain(cell, ",") is not None


def whole_value(cell: str) -> int | None:
    """The value of a cell such as 12, 12.0 or 1.2e+01."""
    if len(cell) < 30 and re.fullmatch(r"[-+]?\d+([.,]0*)?", cell):
        return int(re.split("[.,]", cell)[0])
    if "e" in cell.lower() and (text := plain(cell, ".")) and float(text).is_integer():
        return int(float(text)) if re.search(r"\d[eE][-+]\d", cell) else None
    return None


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    first = whole_value(cells[0]) if cells else None
    return first in (0, 1) and all(whole_value(c) == i for i, c in enumerate(cells, first or 0))


def is_missing(cell: str) -> bool:
    """Whether the cell is one of the ways to say that there is no finite value."""
    return cell.lower() in _MISSING or _NOT_A_VALUE.fullmatch(cell.lower()) is not None


def is_word(cell: str) -> bool:
    """Neither a number, nor a missing or mistyped one."""
    return not (is_missing(cell) or re.match(r"[-+]?[.,]?\d", cell) or is_number(cell))


def is_time_of_day(cell: str) -> bool:
    return re.fullmatch(r"[0-2]?\d:[0-5]\d", cell) is not None


def sample(cells: Cells, size: int = 500) -> list[str]:
    """Up to about `size` evenly spread cells of a column."""
    spread: list[str] = cells[:: max(1, len(cells) // size)].tolist()
    return spread


def holds_numbers(column: Cells, size: int = 500) -> bool:
    """Whether the column is meant to be numbers, even if some are missing or mistyped."""
    filled = sample(column[column != ""], size)
    present = [cell for cell in filled if not is_missing(cell)]
    if not present:
        return bool(filled)
    return any(map(is_number, present)) and 2 * sum(map(is_word, present)) <= len(present)


def is_partly_numbers(column: Cells) -> bool:
    """Whether text has too much of numbers, bare or with brackets or units, to be passed over."""
    cells = sample(column, 50)
    return 4 * sum(is_number(c) or bool(_DRESSED.fullmatch(c)) for c in cells) > len(cells)


def decimal_mark(
    columns: Sequence[Cells], chosen: str | None, separator: str
) -> tuple[str, tuple[str, ...]]:
    """The mark that these columns use, and its notice. 1,234 may mean two things."""
    if chosen is not None:
        return chosen, ()
    commas = _numbers_with(",", columns)
    if not commas and separator != ";":
        return ".", ()
    points = _numbers_with(".", columns)
    votes = Counter(mark for cell in points + commas for mark in _only_mark(cell))
    if not votes and commas and (points or separator != ";"):
        raise InputError(
            f"{commas[0]!r} could have a decimal comma or a comma between thousands; "
            "give --decimal , or --decimal ."
        )
    if votes[","] > votes["."] or (commas and not votes):
        return ",", ("numbers are read with a decimal comma",)
    if points and not votes:
        return ".", (f"{points[0]} is read with a decimal point (--decimal , makes it thousands)",)
    return ".", ()


def _numbers_with(mark: str, columns: Sequence[Cells]) -> list[str]:
    size = max(2, 500 // len(columns))
    having = (sample(column[np.strings.find(column, mark) >= 0], size) for column in columns)
    return [cell for cells in having for cell in cells if is_number(cell)]


def _only_mark(cell: str) -> list[str]:
    marks = [mark for mark in _SYNTAX if plain(cell, mark) is not None]
    return marks if len(marks) == 1 else []


def read_numbers(
    cells: Cells, mark: str, place: Callable[[int], str], if_missing: str = ""
) -> Floats:
    """The finite values of a row of cells. `place` names a cell, by its index, for an error."""
    values = np.full(len(cells), np.nan)
    # float() also reads 1_000, and 1.234 must not get past a decimal comma.
    if not any((np.strings.find(cells, c) >= 0).any() for c in ("_." if mark == "," else "_")):
        with suppress(ValueError), np.errstate(over="ignore"):
            pointed = np.strings.replace(cells, ",", ".") if mark == "," else cells
            values = pointed.astype(np.float64)
    for index in np.flatnonzero(~(np.abs(values) < LARGEST_EXACT)):
        try:
            values[index] = read_number(cells[index], mark)
        except InputError as error:
            advice = if_missing * is_missing(cells[index])
            raise InputError(f"{place(int(index))}{error}{advice}") from None
    return values


def read_number(cell: str, mark: str = ".", place: str = "") -> float:
    if (text := plain(cell, mark)) is not None:
        return finite_number(int(text) if text.lstrip("+-").isdecimal() else float(text), place)
    if not cell:
        raise InputError(f"{place}: the value is missing")
    cause = f"a number with the decimal mark {mark!r} (see --decimal)"
    raise InputError(
        f"{place}: {cell!r:.60} is not {cause if is_number(cell) else 'a finite number'}"
    )
