"""The options of every command that takes an instance file."""

import argparse
import re
from typing import Any

from .._io.formats import FORMATS
from .._io.loading import load
from ..model import InputError, Instance
from ..model._instance import MEASURES

_AS_GIVEN = (
    *("format", "header", "decimal", "encoding", "sheet", "skip_lines", "undirected"),
    *("drop_missing", "sample", "sample_seed", "standardize", "metric", "closure"),
)


def add_instance_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the instance, or - for standard input")
    _add_constraint_options(parser)
    _add_problem_options(parser)
    add_reading_options(parser)


def _add_constraint_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the constraint on the centers").add_argument
    add("-k", type=int, help="SoR: at most K centers")
    add(
        "--group",
        metavar="COLUMN",
        action="append",
        help="FairSoR: the group column, by name or number from 1, or a node attribute; "
        "given twice, it makes groups a/b",
    )
    add(
        "--quota",
        metavar="LABEL=COUNT",
        nargs="+",
        action="extend",
        help="FairSoR: exactly COUNT centers from this group",
    )
    add(
        "--proportional",
        action="store_true",
        help="FairSoR: share K centers among the groups in proportion to their sizes",
    )
    add("--matroid", metavar="FILE", help="MatSoR: a JSON file with a constraint object")


def _add_problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add("--objective", help="sum (the default), max (k-center), power:P or norm:P")
    add(
        "--outliers",
        metavar="COUNT",
        nargs="+",
        action="extend",
        help="how many clients may stay uncovered; with --color, LABEL=COUNT for each color",
    )
    add("--color", metavar="COLUMN", help="the column or node attribute with the colors")
    add(
        "--facilities",
        metavar="COLUMN",
        help="a yes/no column of the possible centers, the other rows being the clients; "
        "or a list of points such as 0,2,5-9",
    )
    add("--clients", metavar="COLUMN", help="the points to cover: a yes/no column, a list, or all")
    add(
        "--measure",
        choices=MEASURES,
        help="centers at points (the default), anywhere in space, or none",
    )


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """All that turns a file into points and distances. `reading_keywords` collects them."""
    about = "Each is told from the content, and needed only where a message asks for it."
    add = parser.add_argument_group("reading the file", about).add_argument
    add(
        "--columns",
        metavar="A,B",
        nargs="+",
        action="extend",
        help="the coordinate columns, by name, number or range such as 2-5",
    )
    add("--format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    add("--header", action=argparse.BooleanOptionalAction, help="whether a table has a header")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="the code page of a text file, such as cp1251")
    add("--sheet", metavar="NAME", help="the sheet of a workbook, or the array of an .npz")
    add("--skip-lines", type=int, metavar="N", help="pass over the first N lines")
    add("--undirected", action="store_true", help="let a one-way edge count in both directions")
    add = parser.add_argument_group("preparing the data", "They apply in this order.").add_argument
    add("--drop-missing", action="store_true", help="leave out the rows that lack a value")
    add("--sample", type=int, metavar="N", help="keep N points, drawn at random")
    add("--sample-seed", type=int, metavar="N", help="default: 0")
    add("--standardize", action="store_true", help="turn each coordinate into z-scores")
    add("--metric", help="euclidean, manhattan, chebyshev or haversine")
    add("--closure", action="store_true", help="replace the distances by shortest paths")


def reading_keywords(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `load` for those reading options that were given."""
    keywords = {name: getattr(options, name) for name in _AS_GIVEN}
    keywords["columns"] = options.columns and ",".join(options.columns).split(",")
    return {
        name: value
        for name, value in keywords.items()
        if value is not None and (value is not False or name == "header")
    }


def load_instance(options: argparse.Namespace) -> Instance:
    return load(
        options.file,
        options.k,
        group=options.group,
        quotas=options.quota and _counts("--quota", options.quota),
        proportional=options.proportional,
        matroid=options.matroid,
        objective=options.objective,
        outliers=options.outliers and _outliers(options.outliers),
        colors=options.color,
        facilities=options.facilities,
        clients=options.clients,
        measure=options.measure,
        **reading_keywords(options),
    )


def _outliers(values: list[str]) -> int | dict[str, int]:
    if any("=" in value for value in values):
        return _counts("--outliers", values)
    if len(values) > 1 or not _is_count(values[0]):
        raise InputError(
            f"--outliers {' '.join(values)}: expected one count of 0 or more, or LABEL=COUNT ..."
        )
    return int(values[0])


def _counts(flag: str, pairs: list[str]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for pair in pairs:
        label, equals, count = pair.rpartition("=")
        if not equals or not _is_count(count):
            raise InputError(f"{flag} {pair}: expected LABEL=COUNT, with a count of 0 or more")
        if label in counts:
            raise InputError(f"{flag} {pair}: {label!r} is given twice")
        counts[label] = int(count)
    return counts


def _is_count(text: str) -> bool:
    return re.fullmatch(r"\d{1,18}", text.strip()) is not None
