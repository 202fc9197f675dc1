"""Taking typed values out of a TOML table, with errors that name the place."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

from ..model import InputError
from ..model._errors import suggestion
from ..model._numbers import whole_number

_MOST_SEEDS = 10**7
_T = TypeVar("_T")
_NOUNS = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    dict: "a table",
}
_EXAMPLES = (
    *((kind(), noun) for kind, noun in _NOUNS.items()),
    ([0], "a list of whole numbers"),
    ([""], "a list of texts"),
)


class Fields:
    def __init__(self, table: dict[str, Any], keys: Collection[str]) -> None:
        for key in table:
            if key not in keys:
                raise InputError(f"{key}: unknown key; {suggestion(key, keys)}")
        self._table = table

    def get(self, key: str, kind: type[_T]) -> _T | None:
        return _typed(self._table[key], kind, key) if key in self._table else None

    def require(self, key: str, kind: type[_T]) -> _T:
        if key not in self._table:
            raise InputError(f"{key}: missing")
        return _typed(self._table[key], kind, key)

    def each(self, key: str, kind: type[_T], *, required: bool = False) -> list[_T]:
        """One value or a list of them. An empty list would silently leave cases out."""
        if key not in self._table and not required:
            return []
        given = self.require(key, object)
        values = [_typed(v, kind, key) for v in (given if isinstance(given, list) else [given])]
        if not values:
            raise InputError(f"{key}: the list is empty")
        seen = set()
        for text in map(repr, values):
            if text in seen:
                raise InputError(f"{key}: {text:.80} is given twice")
            seen.add(text)
        return values

    def seeds(self, key: str) -> Sequence[int]:
        """A list of seeds, or a count N for 0 to N - 1."""
        if type(count := self._table.get(key)) is not int:
            return [whole_number(seed, key) for seed in self.each(key, int)]
        if not 1 <= count <= _MOST_SEEDS:
            raise InputError(f"{key}: expected a list, or a count from 1 to {_MOST_SEEDS:,}")
        return range(count)


def respelt(table: dict[str, Any], spellings: Mapping[str, str]) -> dict[str, Any]:
    """With the usual spelling of each key that has several."""
    usual: dict[str, Any] = {}
    for key, value in table.items():
        if (name := spellings.get(key, key)) in usual:
            raise InputError(f"{name}: given twice, in two spellings")
        usual[name] = value
    return usual


def fitting(value: object, annotation: Any, key: str) -> Any:
    """The value, if a parameter with this annotation takes it."""
    if _fits(value, annotation):
        return value
    nouns = (noun for example, noun in _EXAMPLES if _fits(example, annotation))
    expected = " or ".join(dict.fromkeys(nouns)) or "another value"
    raise InputError(f"{key}: expected {expected}, got {value!r:.60}")


def _fits(value: object, annotation: Any) -> bool:
    kind, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return any(_fits(value, each) for each in arguments)
    if kind is Literal:
        return value in arguments
    if kind in _NOUNS:
        return type(value) is kind or (kind is float and type(value) is int)
    if isinstance(value, str | dict) and issubclass(kind, Iterable):
        return isinstance(value, dict) and issubclass(kind, Mapping)
    if kind is not Any and not isinstance(value, kind):
        return False
    return not (arguments and isinstance(value, list)) or all(_fits(v, arguments[0]) for v in value)


def _typed(value: Any, kind: type[_T], key: str) -> _T:
    if kind is float and type(value) is int and abs(value) < 2**63:
        value = float(value)
    if kind is not object and type(value) is not kind:
        raise InputError(f"{key}: expected {_NOUNS[kind]}, got {value!r:.60}")
    checked: _T = value
    return checked
