"""The values in a certificate. Limits keep a short file from asking for enormous arithmetic."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ...model import InputError
from .envelope import open_object

_RATIONAL = re.compile(r"[-+]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?)", re.ASCII)
_MAX_CHARACTERS = 2000
_MAX_BITS = 256


def values_of(fields: object, keys: Collection[str], place: str) -> list[Any]:
    given = open_object(fields, place, keys)
    return [given[key] for key in keys]


def list_of(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list, got {value!r:.60}")
    return value


def wholes(values: object, place: str) -> tuple[int, ...]:
    return tuple(whole(value, f"{place}[{i}]") for i, value in enumerate(list_of(values, place)))


def whole(value: object, place: str, minimum: int = 0) -> int:
    if type(value) is int and value.bit_length() > _MAX_BITS:
        raise InputError(f"{place}: has more than {_MAX_BITS} bits")
    if type(value) is not int or value < minimum:
        raise InputError(f"{place}: expected an integer from {minimum}, got {value!r:.60}")
    return value


def rational(text: object, place: str) -> Fraction:
    if not (isinstance(text, str) and len(text) <= _MAX_CHARACTERS and _RATIONAL.fullmatch(text)):
        raise InputError(
            f'{place}: expected a string such as "7", "7/2" or "3.5e-9", of at most '
            f"{_MAX_CHARACTERS} characters and 3 digits of exponent, got {text!r:.60}"
        )
    return Fraction(text)
