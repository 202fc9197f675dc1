"""Sizes past which an input is refused, before allocating for it. docs/formats.md lists them."""

from ._errors import EffortLimitError

MAX_POINTS = 5_000_000
MAX_MATRIX_POINTS = 20_000
MAX_CLOSURE_POINTS = 6_000
# Points times edges: shortest paths look at every edge from every point.
MAX_GRAPH_WORK = 10_000_000_000
# Leaves room to triple a distance and to sum a million radii without overflow.
MAX_MAGNITUDE = 1e300
MAX_BASES = 100_000
MAX_AXIOM_POINTS = 12

MAX_FILE_BYTES = 512 * 2**20
# Parsed XML or GML takes some twenty times the memory of its text.
MAX_GRAPH_BYTES = 64 * 2**20
MAX_TEXT_VALUES = 50_000_000
# Leaves room for titles above the most points.
MAX_LINES = 5_001_000
MAX_LINE_LENGTH = 10_000_000
MAX_COLUMNS = 100_000
MAX_JSON_DEPTH = 200


def require_at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise EffortLimitError(f"{count:,} {what}; the limit is {limit:,}")
