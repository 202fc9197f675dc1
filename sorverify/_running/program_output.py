"""Finding a program's answer among whatever else it printed."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from .._io.documents.solutions import ANSWER_KEYS, solution_from_json
from ..model import InputError, Solution
from .answers import as_solution, with_balls
from .attempt import NoSolutionError
from .plain_text import PlainInput

_OBJECT_START = re.compile(r'\{\s*"')
_ANSWER_KEY = re.compile(rf'"({"|".join(ANSWER_KEYS)})"\s*:\s*\[')
_INSTANCE_FORMAT = "sorverify-instance"
_QUOTED_CHARACTERS = 200


class _Uncounted(str):
    """A JSON error counts the lines before it, which on a long log would take quadratic time."""

    def count(self, *_: Any) -> int:
        return 0

    def rfind(self, *_: Any) -> int:
        return 0


class _Answer(NamedTuple):
    position: int
    key: str
    #: The object, or for one that cannot be read, what is wrong with it.
    content: dict[str, Any] | str


def last_answer(output: str, given: PlainInput | None = None) -> Solution:
    """The last JSON object with an answer, or after plain input, any later `center radius` lines.

    If it is broken, an earlier one does not stand in.
    """
    answer = None
    for found in _answers(_Uncounted(output)):
        # Once there are whole balls, a list of centers or labels is a remark about them.
        has_balls = answer and answer.key == "balls" and not isinstance(answer.content, str)
        if found.key == "balls" or not has_balls:
            answer = found
    balls, position = given.balls_in(output) if given else ([], -1)
    if position > (answer.position if answer else -1):
        return Solution(balls)
    if answer is None:
        shown = repr(output[-_QUOTED_CHARACTERS:]) if output.strip() else "nothing"
        lines = "no `center radius` line and " if given else ""
        raise NoSolutionError(
            f'the program printed {lines}no JSON object with "balls", "labels" or "centers"; '
            f"it printed {shown}"
        )
    if isinstance(answer.content, str):
        raise NoSolutionError(f"the program's last answer is not valid JSON: {answer.content}")
    try:
        return _solution(answer.content, answer.key)
    except InputError as error:
        raise NoSolutionError(f"the program's solution is malformed: {error}") from None


def _answers(output: str) -> Iterator[_Answer]:
    decoder, position = json.JSONDecoder(), 0
    while start := _OBJECT_START.search(output, position):
        try:
            document, position = decoder.raw_decode(output, start.start())
            yield from (_Answer(position, key, found) for key, found in _outermost(document))
        except (RecursionError, ValueError) as error:
            position = max(getattr(error, "pos", 0), start.end())
            # An object that begins a line is no part of the broken one.
            if (fresh := output.find("\n{", start.end(), position)) >= 0:
                position = fresh
            # Its answer may also come after the fault, before any other object begins.
            following = _OBJECT_START.search(output, position)
            text = output[start.start() : following.start() if following else len(output)]
            keys = set(_ANSWER_KEY.findall(text))
            if key := _first_key(keys, is_instance=_INSTANCE_FORMAT in text):
                fault = f"{getattr(error, 'msg', error)} at {output[position : position + 40]!r}"
                yield _Answer(position, key, fault)


def _outermost(value: object) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(value, dict):
        value = dict(with_balls(value))
        has_constraint = isinstance(value.get("constraint"), dict)
        is_instance = value.get("format") == _INSTANCE_FORMAT or has_constraint
        if key := _first_key({key for key in value if _may_answer(key, value[key])}, is_instance):
            yield key, value
        if key != "balls":
            # Balls outrank labels and centers, however deep they lie.
            inner = _outermost(list(value.values()))
            yield from (found for found in inner if not key or found[0] == "balls")
    elif isinstance(value, list):
        for item in value:
            yield from _outermost(item)


def _may_answer(key: str, value: object) -> bool:
    """A log line may count things under these names, as in `"centers": 3`."""
    return isinstance(value, list) or (key == "balls" and not isinstance(value, int))


def _first_key(keys: set[str], is_instance: bool) -> str | None:
    """The `labels` of an echoed instance are the names of its points."""
    keys = keys - {"labels"} if is_instance else keys
    return next((key for key in ANSWER_KEYS if key in keys), None)


def _solution(document: dict[str, Any], key: str) -> Solution:
    if key != "balls":
        lists = {key: value for key, value in document.items() if isinstance(value, list)}
        return as_solution(lists, 0)
    answer = {key: document[key]}
    if isinstance(balls := document[key], list):
        answer[key] = [_without_extras(ball) for ball in balls]
    with suppress(InputError, KeyError):
        return solution_from_json({**answer, "trace": document["trace"]})
    return solution_from_json(answer)


def _without_extras(ball: object) -> object:
    if not isinstance(ball, dict):
        return ball
    return {key: ball[key] for key in ("center", "radius") if key in ball}
