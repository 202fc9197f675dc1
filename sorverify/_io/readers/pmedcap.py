"""The capacitated p-median problems of the OR-Library (J. E. Beasley): their places only.

Each has a line `number best`, a line `n p capacity`, and n rows `number x y demand`. A file of
several begins with their count.
"""

from dataclasses import replace
from itertools import islice

from ...model import Cardinality, InputError
from ...model._limits import MAX_POINTS, require_at_most
from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import counts_in, expected, first_lines, lines_of
from .places import read_places

_TITLE = "an OR-Library pmedcap problem"


def _recognises(text: str, suffix: str) -> bool:
    rows = [line.split() for line in first_lines(text, 6)]
    for above in ([1, 2, 3], [2, 3], [3]):
        top, places = rows[: len(above)], rows[len(above) : len(above) + 3]
        if list(map(len, top + places)) == [*above, 4, 4, 4]:
            sizes = counts_in(" ".join(top[-1][:2]))
            return (
                [row[0] for row in places] == list("123") and sizes[1:] < sizes[:1] and bool(sizes)
            )
    return False


def _read(text: str, options: ReadOptions) -> Dataset:
    lines, problems, stated = lines_of(text), list[Dataset](), None
    for line in lines:
        fields = line[1].split()
        if len(fields) == 1 and not problems:
            stated = counts_in(fields[0])
        elif len(fields) == 3 and len(sizes := counts_in(" ".join(fields[:2]))) == 2:
            require_at_most(MAX_POINTS, sizes[0], "points")
            places = read_places(islice(lines, sizes[0]), 4, _TITLE, options)
            if (found := places.metric.n) < sizes[0]:
                raise InputError(f"line {line[0]}: {_TITLE} of {sizes[0]:,} rows has {found:,}")
            problems.append(replace(places, constraint=Cardinality(sizes[1])))
        elif len(fields) != 2:
            raise expected(f"the line `n p capacity` of {_TITLE}", line)
    if not problems or stated not in (None, [len(problems)]):
        raise InputError(f"the pmedcap file is cut short after {len(problems)} problem(s)")
    numbers = [str(index + 1) for index in range(len(problems))]
    if (chosen := options.sheet or "1" * (len(problems) == 1)) not in numbers:
        raise InputError(
            f"the pmedcap file holds {len(problems)} problem(s); choose one with --sheet 1 or "
            "another number"
        )
    about = f"read as {_TITLE}; demands and capacities are not used"
    return problems[int(chosen) - 1].after(about)


PMEDCAP: Format[str] = Format(
    "pmedcap", _TITLE, _recognises, _read, ("sheet",), ("points",), is_bare=True
)
