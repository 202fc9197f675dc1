"""The values in a certificate. Limits keep a short file from asking for enormous arithmetic."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ...model import InputError
from .envelope import open_object

_RATIONAL = re.compile(
    r"[-+]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][-+]?(?P<exponent>\d{1,5}))?)", re.ASCII
)
# By version. The 64th power of a float lies between 1e-20700 and 1e19730.
_MAX_EXPONENT = {1: 999, 2: 25_000}
_MAX_CHARACTERS = 2000
_MAX_BITS = 256


def values_of(fields: object, keys: Collection[str], place: str) -> list[Any]:
    given = open_object(fields, place, keys)
    return [given[key] for key in keys]


def list_of(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list, got {value!r:.60}")
    return value


def wholes(values: object, place: str, minimum: int = 0) -> tuple[int, ...]:
    listed = list_of(values, place)
    if set(map(type, listed)) == {int} and minimum <= min(listed) <= max(listed) < 1 << _MAX_BITS:
        return tuple(listed)
    return tuple(whole(value, f"{place}[{i}]", minimum) for i, value in enumerate(listed))


def whole(value: object, place: str, minimum: int = 0) -> int:
    if type(value) is int and value.bit_length() > _MAX_BITS:
        raise InputError(f"{place}: has more than {_MAX_BITS} bits")
    if type(value) is not int or value < minimum:
        raise InputError(f"{place}: expected an integer from {minimum}, got {value!r:.60}")
    return value


def rational(text: object, place: str, version: int) -> Fraction:
    found = isinstance(text, str) and len(text) <= _MAX_CHARACTERS and _RATIONAL.fullmatch(text)
    if not found or int(found["exponent"] or 0) > _MAX_EXPONENT[version]:
        raise InputError(
            f'{place}: expected a string such as "7", "7/2" or "3.5e-9", of at most '
            f"{_MAX_CHARACTERS} characters and an exponent up to {_MAX_EXPONENT[version]}, "
            f"got {text!r:.60}"
        )
    return Fraction(found[0])
