"""Moving between floats, integers and exact rationals."""

import math
import numbers
import sys
from decimal import ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction

from ._errors import InputError

_LARGEST = Fraction(sys.float_info.max)


def round_down(value: Fraction) -> float:
    """The largest float that is not above `value`."""
    if abs(value) > _LARGEST:
        return sys.float_info.max if value > 0 else -math.inf
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)


def round_up(value: Fraction) -> float:
    """The smallest float that is not below `value`."""
    return 0.0 - round_down(-value)


def as_written(value: float | Fraction) -> Fraction:
    """The decimal that a person typed: 0.3 is 3/10, not the float just below it."""
    return value if isinstance(value, Fraction) else Fraction(str(value))


def whole_number(value: object, place: str, minimum: int | None = 0) -> int:
    """`value` as an int. Accepts numpy integers and 3.0, but not True or "3"."""
    if type(value) is int and (minimum is None or value >= minimum):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{place}: expected a whole number, got {value!r:.60}")
    if not isinstance(value, numbers.Integral) and not float(value).is_integer():
        raise InputError(f"{place}: expected a whole number, got {value}")
    whole = int(value if isinstance(value, numbers.Integral) else float(value))
    if minimum is not None and whole < minimum:
        raise InputError(f"{place}: must be at least {minimum}, got {whole}")
    return whole


def positive_number(value: object, place: str) -> float:
    """`value` as a finite float above 0."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{place}: expected a number, got {value!r:.60}")
    if not 0 < float(value) < math.inf:
        raise InputError(f"{place}: must be a finite number above 0, got {value}")
    return float(value)


def show(value: float | Fraction) -> str:
    """A number for people, with every digit that tells it from its neighbours."""
    if isinstance(value, Fraction) and value and not math.ulp(0) <= abs(value) <= _LARGEST:
        return scientific(value, 17, ROUND_FLOOR)
    number = round_down(value) if isinstance(value, Fraction) else float(value)
    return repr(number).removesuffix(".0")


def scientific(number: Fraction, digits: int, rounding: str = ROUND_HALF_EVEN) -> str:
    """In decimal, however far outside the range of floats, as a high power may be."""
    context = Context(prec=digits, rounding=rounding)
    value = context.divide(*number.as_integer_ratio()).normalize(context)
    return f"{value:f}" if abs(value.adjusted()) < digits else f"{value:e}"
