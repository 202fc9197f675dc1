"""Formats that are recognised only so that they are not taken for tables."""

import re
from collections.abc import Callable
from itertools import islice

from ...model import InputError
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..text.lines import counts_in, first_lines, has_line, lines_of


def _is_cap(text: str, suffix: str) -> bool:
    """`sites customers`, a pair for each site, and then each customer's demand and costs."""
    sizes = counts_in("".join(first_lines(text, 1)))
    if len(sizes) != 2 or not 2 <= sizes[0] <= 10_000 or sizes[0] * sizes[1] > len(text):
        return False
    sites, customers = sizes
    widths = (len(line.split()) for _, line in lines_of(text))
    if set(islice(widths, sites + 1)) != {2} or (first := next(widths, 2)) == 2:
        return False
    return first + sum(widths) == customers * (sites + 1)


def _is_dl(text: str, suffix: str) -> bool:
    is_opened = re.match(r"(?i)dl\b", "".join(first_lines(text, 1))) is not None
    return is_opened and re.search(r"(?i)\b(n|nr)\s*+=|\bdata\s*+:", text[:10_000]) is not None


def _is_nexus(text: str, suffix: str) -> bool:
    return has_line(text[:1000], r"#nexus\b")


def _refused(title: str, recognises: Callable[[str, str], bool], why: str) -> Format[str]:
    def read(text: str, options: ReadOptions) -> Dataset:
        raise InputError(f"this is {title}, {why}")

    return Format(title, title, recognises, read, shapes=SHAPES)


UNREAD = (
    _refused(
        "an OR-Library cap file (warehouse location)",
        _is_cap,
        "which holds the costs of serving whole demands, and no distances",
    ),
    _refused("a UCINET DL file", _is_dl, "which is not read; export it as Pajek or as CSV"),
    _refused("a NEXUS file", _is_nexus, "which is not read; export its distances as PHYLIP"),
)
