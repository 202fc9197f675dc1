"""A claimed ratio as an expression, such as `1 + eps`. It is parsed, and never run as code.

Each value is an interval of rationals: a single point for as long as that is cheap, and otherwise
rounded outward.
"""

import ast
import decimal
import operator
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ..model import InputError
from ..model._numbers import show
from ..model._roots import Interval, root

_VARIABLES = {"eps": "eps", "epsilon": "eps", "ε": "eps", "k": "k", "n": "n", "z": "z"}
_GRAMMAR = "use numbers, eps, k, n, z, + - * / **, sqrt() and log()"
_MAX_CHARACTERS = 200
_MAX_EXACT_BITS = 8192
_MAX_EXACT_DEGREE = 16
_LARGEST = Fraction(10**1000)
#: e to this power is above _LARGEST.
_LARGEST_EXPONENT = Fraction(2400)

Values = Mapping[str, Fraction]
_Formula = Callable[[Values], Interval]


class _NoValueError(Exception):
    pass


@dataclass(frozen=True)
class Expression:
    text: str
    variables: frozenset[str]
    _formula: _Formula

    def at_most(self, values: Values) -> Fraction:
        """The value if it is rational, and otherwise a rational just above it."""
        try:
            return self._formula(values).upper
        except _NoValueError as error:
            given = ", ".join(f"{name} = {show(values[name])}" for name in sorted(self.variables))
            raise InputError(f"ratio: {self.text} {error}{given and ' at '}{given}") from None


@lru_cache(maxsize=64)
def parse_ratio(text: str) -> Expression:
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"ratio: an expression may have at most {_MAX_CHARACTERS} characters")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise InputError(f"ratio: {text!r} is no number and no expression; {_GRAMMAR}") from None
    names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    variables = frozenset(_VARIABLES[name] for name in names & _VARIABLES.keys())
    return Expression(text, variables, _formula(tree, text))


def _formula(node: ast.expr, text: str) -> _Formula:
    source = ast.get_source_segment(text, node) or ""
    match node:
        case ast.Constant(value=int() | float()) if (number := _decimal(source)) is not None:
            return lambda _: _point(number)
        case ast.Name(id=name) if name in _VARIABLES:
            return lambda values: _point(values[_VARIABLES[name]])
        case ast.UnaryOp(op=ast.UAdd() | ast.USub() as sign, operand=operand):
            inner, factor = _formula(operand, text), Fraction(-1 if type(sign) is ast.USub else 1)
            return lambda values: _corners(operator.mul, _point(factor), inner(values))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            apply, a, b = _OPERATORS[type(op)], _formula(left, text), _formula(right, text)
            return lambda values: _bounded(apply(a(values), b(values)))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
            function, inner = _FUNCTIONS[name], _formula(argument, text)
            return lambda values: _bounded(function(inner(values)))
    hint = "write a power with **" if "^" in source else _GRAMMAR
    raise InputError(f"ratio: {source!r} is not understood; {hint}")


def _decimal(source: str) -> Fraction | None:
    try:
        number = Decimal(source)
    except decimal.InvalidOperation:
        return None
    return Fraction(number) if abs(number.adjusted()) < 1000 else None


def _point(value: Fraction) -> Interval:
    return Interval(value, value)


def _corners(apply: Callable[[Fraction, Fraction], Fraction], a: Interval, b: Interval) -> Interval:
    ends = [apply(x, y) for x in a for y in b]
    return Interval(min(ends), max(ends))


def _divide(a: Interval, b: Interval) -> Interval:
    if b.lower <= 0 <= b.upper:
        raise _NoValueError("divides by zero")
    return _corners(operator.truediv, a, b)


def _power(base: Interval, exponent: Interval) -> Interval:
    is_whole = exponent.lower == exponent.upper and exponent.lower.denominator == 1
    if base.lower < 0 and not is_whole:
        raise _NoValueError("takes a root of a negative number")
    if base.lower <= 0 <= base.upper and exponent.lower < 0:
        raise _NoValueError("divides by zero")
    # A power is monotone in each argument, on either side of a base of zero.
    bases = {*base, Fraction(0)} if base.lower < 0 < base.upper else set(base)
    ends = [end for x in bases for y in set(exponent) for end in _power_of(x, y)]
    return Interval(min(ends), max(ends))


def _power_of(base: Fraction, exponent: Fraction) -> Interval:
    if base < 0:
        return _corners(
            operator.mul, _power_of(-base, exponent), _point(Fraction((-1) ** (exponent % 2 == 1)))
        )
    if base == 0 or exponent == 0:
        return _point(Fraction(exponent == 0))
    top, degree = exponent.as_integer_ratio()
    if degree <= _MAX_EXACT_DEGREE and abs(top) * _bits(base) <= _MAX_EXACT_BITS:
        return Interval(*map(Fraction, root(base**top, degree)))
    lower, upper = _corners(operator.mul, _point(exponent), _log(_point(base)))
    # Beyond these ends a power is refused as too large, or is as good as zero.
    clipped = (max(-_LARGEST_EXPONENT, min(end, _LARGEST_EXPONENT)) for end in (lower, upper))
    result = _rising(decimal.Context.exp, Interval(*clipped))
    return result._replace(lower=Fraction(0)) if lower < -_LARGEST_EXPONENT else result


def _log(value: Interval) -> Interval:
    if value.lower <= 0:
        raise _NoValueError("takes the logarithm of a number that is not above 0")
    return _rising(decimal.Context.ln, value)


def _rising(function: Callable[[decimal.Context, Decimal], Decimal], value: Interval) -> Interval:
    """`ln` and `exp` round to the nearest, so one step outward is on the safe side."""
    ends = []
    for end, rounding in zip(value, (decimal.ROUND_FLOOR, decimal.ROUND_CEILING), strict=True):
        context = decimal.Context(prec=60, rounding=rounding, flags=[], traps=[])
        result = function(context, context.divide(end.numerator, end.denominator))
        step = context.next_minus if rounding == decimal.ROUND_FLOOR else context.next_plus
        ends.append(Fraction(step(result) if result and context.flags[decimal.Inexact] else result))
    return Interval(*ends)


def _bounded(value: Interval) -> Interval:
    if max(map(abs, value)) > _LARGEST:
        raise _NoValueError("is too large to compute (inf claims feasibility only)")
    if max(map(_bits, value)) <= _MAX_EXACT_BITS:
        return value
    scale = 1 << _MAX_EXACT_BITS // 2
    lower, upper = value.lower * scale // 1, -(-value.upper * scale // 1)
    return Interval(Fraction(lower, scale), Fraction(upper, scale))


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


_OPERATORS: dict[type[ast.operator], Callable[[Interval, Interval], Interval]] = {
    ast.Add: lambda a, b: _corners(operator.add, a, b),
    ast.Sub: lambda a, b: _corners(operator.sub, a, b),
    ast.Mult: lambda a, b: _corners(operator.mul, a, b),
    ast.Div: _divide,
    ast.Pow: _power,
}
_FUNCTIONS: dict[str, Callable[[Interval], Interval]] = {
    "sqrt": lambda value: _power(value, _point(Fraction(1, 2))),
    "log": _log,
}
