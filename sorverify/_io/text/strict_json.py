"""JSON without the leniencies of Python's parser, which hide mistakes."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model import InputError
from ...model._limits import MAX_JSON_DEPTH, MAX_POINTS, MAX_TEXT_VALUES, require_at_most

_MOST_ROWS = MAX_POINTS + 1000
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"[{]}")


@dataclass(frozen=True)
class _Fault:
    """Stands in the document for what is refused, until its path is known."""

    message: str


def parse_json(text: str) -> Any:
    """The document. Repeated keys, NaN and Infinity are refused, with their path."""
    require_within_limits(text)
    faults: list[_Fault] = []

    def refuse(message: str) -> _Fault:
        faults.append(_Fault(message))
        return faults[-1]

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            members[key] = refuse("the key is given twice")
        return members

    try:
        document = json.loads(
            text,
            object_pairs_hook=without_repeats,
            parse_constant=lambda name: refuse(f"{name} is not a finite number"),
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {_cause(error)}") from None
    except ValueError:
        raise InputError("not readable as JSON: a number has thousands of digits") from None
    if faults:
        raise InputError(next(_faults_in(document, "")))
    return document


def require_within_limits(text: str) -> None:
    require_at_most(MAX_TEXT_VALUES, text.count(","), "values")
    steps = _STRING.sub("", text).encode("ascii", "ignore").translate(_STEPS, _NOT_BRACKETS)
    # Room for a list per point in the space, and another one level down in the constraint.
    require_at_most(2 * _MOST_ROWS, steps.count(1), "lists and objects")
    brackets = np.frombuffer(steps[: 4 * _MOST_ROWS], np.int8)
    depths = brackets.cumsum(dtype=np.int32)[brackets == 1].clip(0)
    require_at_most(MAX_JSON_DEPTH, int(depths.max(initial=0)), "levels of nesting")
    require_at_most(_MOST_ROWS, int(np.bincount(depths, minlength=1).max()), "rows")


def _cause(error: json.JSONDecodeError) -> str:
    if error.doc.startswith(("//", "/*", "#"), error.pos):
        return "it has no comments"
    if error.doc.startswith("```", error.pos):
        return "remove the code fence"
    if re.search(r",\s*[]}]", error.doc[max(0, error.pos - 200) : error.pos + 1]):
        return "no comma may follow the last item"
    return error.msg


def _faults_in(value: object, path: str) -> Iterator[str]:
    if isinstance(value, _Fault):
        yield f"{path.removeprefix('.') or 'the document'}: {value.message}"
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from _faults_in(member, f"{path}.{key:.60}")
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _faults_in(item, f"{path}[{index}]")
