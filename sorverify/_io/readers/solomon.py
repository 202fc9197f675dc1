"""The vehicle routing instances of Solomon, and of Gehring and Homberger: their places only."""

import re
from itertools import dropwhile, islice

from ..dataset import Dataset, Format, ReadOptions
from ..text.lines import has_line, lines_of
from .places import read_places

_HEADER = r"CUST\.?\s*+NO\.?\s++XCOORD"


def _read(text: str, options: ReadOptions) -> Dataset:
    lines = dropwhile(lambda line: not re.search(f"(?i){_HEADER}", line[1]), lines_of(text))
    about = "read as a Solomon instance, depot included; demands and times are not used"
    return read_places(islice(lines, 1, None), 7, "a Solomon instance", options).after(about)


SOLOMON: Format[str] = Format(
    "solomon",
    "a Solomon instance",
    lambda text, suffix: has_line(text[:10_000], _HEADER),
    _read,
    shapes=("points",),
)
