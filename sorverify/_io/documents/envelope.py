"""What every one of our JSON formats shares: a format, a version, and no unknown key."""

import json
import math
from collections.abc import Collection, Mapping
from typing import Any

from ...check import Check
from ...model import InputError
from ...model._errors import suggestion
from ...model._numbers import whole_number


def dump_json(document: Mapping[str, Any]) -> str:
    return json.dumps(document, allow_nan=False) + "\n"


def open_document(
    document: Any, kind: str, keys: Collection[str], newest: int = 1
) -> dict[str, Any]:
    """The object of a `sorverify-<kind>` file, with its format, version and keys checked."""
    found = document.get("format") if isinstance(document, dict) else None
    if found != f"sorverify-{kind}":
        raise InputError(f'format: expected "sorverify-{kind}", got {found!r:.60}')
    version = whole_number(document.get("version"), "version", minimum=1)
    if version > newest:
        raise InputError(f"version: {version} is newer than {newest}; upgrade sorverify to read it")
    for key in document:
        if key not in ("format", "version", *keys):
            raise InputError(f"{key:.60}: unknown key; {suggestion(key, keys)}")
    return dict(document)


def open_object(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(value, dict):
        keys = ", ".join(f'"{key}"' for key in required)
        raise InputError(f"{place}: expected an object with {keys}, got {value!r:.60}")
    for key in value:
        if key not in required and key not in optional:
            hint = suggestion(key, [*required, *optional])
            raise InputError(f"{place}.{key:.60}: unknown key; {hint}")
    for key in required:
        if key not in value:
            raise InputError(f"{place}.{key}: missing")
    return value


def check_to_json(check: Check) -> dict[str, Any]:
    return {**vars(check), "verdict": check.verdict.value, "witness": dict(check.witness)}


def finite_or_none(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None
