"""Reading the results of a finished run."""

import math
import re
from dataclasses import fields
from pathlib import Path
from typing import Any

from .._io.documents.envelope import open_document
from .._io.text.source import FilePath, errors_naming, read_text
from .._io.text.strict_json import parse_json
from .._report.case import LATER_FIELDS, Case
from .._verify.summary import PROBLEM_NAMES
from ..check import Verdict
from ..model import InputError
from .folder import RESULTS

_NUMBER = (int, float)
#: The fields that a comparison relies on.
_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(("instance", "content", "solver", "check", "detail"), (str,)),
    **dict.fromkeys(("epsilon", "seconds"), _NUMBER),
    **dict.fromkeys(("objective", "measure"), (str,)),
    "cost": (*_NUMBER, type(None)),
    "seed": (int, type(None)),
    "skipped": (bool,),
}


def read_cases(run: FilePath) -> list[Case]:
    """From a run's folder, or from its results.json."""
    path = Path(run) / RESULTS if Path(run).is_dir() else Path(run)
    with errors_naming(path):
        keys = ("name", "finished", "verdict", "cases")
        document = open_document(parse_json(read_text(path)), "run", keys, newest=2)
        if document.get("finished") is not True:
            raise InputError("the run is unfinished; repeat its `sorverify run` to resume it")
        cases = document.get("cases")
        if not isinstance(cases, list) or not cases:
            raise InputError("cases: expected a list of at least one case")
        return [_case(record, f"cases[{index}]") for index, record in enumerate(cases)]


def _case(record: Any, place: str) -> Case:
    names = [field.name for field in fields(Case)]
    if not isinstance(record, dict):
        raise InputError(f"{place}: expected an object, got {record!r:.60}")
    record = LATER_FIELDS | record
    for name in names:
        if name not in record:
            raise InputError(f"{place}.{name}: missing")
        if not _is_valid(name, record[name]):
            raise InputError(f"{place}.{name}: {record[name]!r:.60} is not valid")
    has_cost = record["cost"] is not None or record["wide_cost"]
    if record["verdict"] == Verdict.PASS and (record["check"] or not has_cost):
        raise InputError(f"{place}: a pass must have a cost and no broken check")
    if record["skipped"] and record["verdict"] != Verdict.INCONCLUSIVE:
        raise InputError(f"{place}: a skipped case must be inconclusive")
    return Case.from_json({name: record[name] for name in names})


def _is_valid(name: str, value: Any) -> bool:
    if name in ("verdict", "problem"):
        return value in list(Verdict if name == "verdict" else PROBLEM_NAMES)
    if name == "wide_cost" and value is not None:
        return isinstance(value, str) and bool(re.fullmatch(r"\d\.?\d{,20}e[+-]\d{1,5}", value))
    if name not in _TYPES:
        return True
    # A NaN would compare as no worse than anything.
    return type(value) in _TYPES[name] and (type(value) is not float or math.isfinite(value))
