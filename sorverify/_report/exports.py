"""Every case, for programs: JSON, CSV and JUnit XML. Each is written a case at a time."""

import csv
import json
from collections.abc import Iterable
from typing import Any, TextIO
from xml.etree.ElementTree import Element, SubElement, tostring
from xml.sax.saxutils import quoteattr

from .._text import printable
from ..check import Verdict
from .case import Case
from .tally import Tally

RESULTS_FORMAT = {"format": "sorverify-run", "version": 1}
_CSV_COLUMNS = (
    *("instance", "problem", "n", "k", "solver", "epsilon", "verdict"),
    *("cost", "lower", "upper", "ratio", "bound", "oracle", "certified"),
    *("seconds", "check", "detail", "content"),
)
_LATER_COLUMNS = (
    *("objective", "measure", "outliers", "colors", "facilities"),
    *("seed", "probability", "calls", "misses", "skipped", "wide_cost", "scoring"),
)


def as_record(case: Case) -> dict[str, Any]:
    """The case as a flat row."""
    record = {column: getattr(case, column) for column in (*_CSV_COLUMNS, *_LATER_COLUMNS)}
    return record | {"verdict": case.verdict.value}


def write_json(out: TextIO, name: str, tally: Tally, cases: Iterable[Case]) -> None:
    """A line per case, so that a stored run has readable diffs."""
    head = {**RESULTS_FORMAT, "version": tally.version, "name": name}
    head |= {"finished": True, "verdict": tally.verdict}
    out.write(json.dumps(head).removesuffix("}") + ', "cases": [')
    for index, case in enumerate(cases):
        line = json.dumps(case.to_json(tally.version), allow_nan=False)
        out.write((",\n" if index else "\n") + line)
    out.write("\n]}\n")


def write_csv(out: TextIO, tally: Tally, cases: Iterable[Case]) -> None:
    columns = _CSV_COLUMNS if tally.version == 1 else _CSV_COLUMNS + _LATER_COLUMNS
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_cell(getattr(case, column)) for column in columns] for case in cases)


def _cell(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    # A spreadsheet would run such text as a formula.
    return ("'" if value.lstrip().startswith(("=", "+", "-", "@")) else "") + printable(value)


def write_junit(out: TextIO, name: str, tally: Tally, cases: Iterable[Case]) -> None:
    """An inconclusive case is an error, because CI systems show a skipped test as fine."""
    total = tally.total
    groups = (group for each in tally.problems.values() for group in each.values())
    skipped = sum(group.skipped for group in groups if not group.mostly_skipped)
    errors = total.verdicts[Verdict.INCONCLUSIVE] + total.skipped - skipped
    skips = f'skipped="{skipped}" ' if total.skipped else ""
    out.write(
        '<?xml version="1.0" encoding="utf-8"?>\n<testsuites>\n'
        f'<testsuite name={quoteattr(printable(name))} tests="{total.cases}" '
        f'failures="{total.verdicts[Verdict.FAIL]}" '
        f'errors="{errors}" {skips}time="{total.seconds:.6f}">\n'
    )
    for case in cases:
        test = Element(
            "testcase",
            classname=printable(case.solver),
            name=printable(f"{case.title} {case.content[:8]}"),
            time=f"{case.seconds:.6f}",
        )
        if case.verdict is not Verdict.PASS:
            tag = "error" if tally.is_undecided(case) else "skipped" if case.skipped else "failure"
            detail = printable(case.detail)
            SubElement(test, tag, type=case.check, message=detail).text = detail
        out.write(tostring(test, encoding="unicode") + "\n")
    out.write("</testsuite>\n</testsuites>\n")
