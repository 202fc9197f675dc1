"""Finding a program's answer among whatever else it printed."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .._io.documents.solutions import ANSWER_KEYS, solution_from_json
from ..model import InputError, Solution
from .attempt import NoSolutionError

_OBJECT_START = re.compile(r'\{\s*"')
_ANSWER_KEY = re.compile(rf'"({"|".join(ANSWER_KEYS)})"\s*:\s*\[')
_QUOTED_CHARACTERS = 200


class _Uncounted(str):
    """A JSON error counts the lines before it, which on a long log would take quadratic time."""

    def count(self, *_: Any) -> int:
        return 0

    def rfind(self, *_: Any) -> int:
        return 0


def last_answer(output: str) -> Solution:
    """The last JSON object with an answer. If that is broken, an earlier one does not stand in."""
    answer: dict[str, Any] | str | None = None
    for answer in _answers(_Uncounted(output)):  # noqa: B007
        pass
    if answer is None:
        shown = repr(output[-_QUOTED_CHARACTERS:]) if output.strip() else "nothing"
        raise NoSolutionError(
            f'the program printed no JSON object with "balls", "labels" or "centers"; '
            f"it printed {shown}"
        )
    if isinstance(answer, str):
        raise NoSolutionError(f"the program's last answer is not valid JSON: {answer}")
    try:
        return _solution(answer)
    except InputError as error:
        raise NoSolutionError(f"the program's solution is malformed: {error}") from None


def _answers(output: str) -> Iterator[dict[str, Any] | str]:
    """Each object that has an answer, or for one that cannot be read, what is wrong with it."""
    decoder, position = json.JSONDecoder(), 0
    while start := _OBJECT_START.search(output, position):
        try:
            document, position = decoder.raw_decode(output, start.start())
            yield from _outermost(document)
        except (RecursionError, ValueError) as error:
            position = max(getattr(error, "pos", 0), start.end())
            # An object that begins a line is no part of the broken one.
            if (fresh := output.find("\n{", start.end(), position)) >= 0:
                position = fresh
            # Its answer may also come after the fault, before any other object begins.
            following = _OBJECT_START.search(output, position)
            end = following.start() if following else len(output)
            if _ANSWER_KEY.search(output, start.start(), end):
                yield f"{getattr(error, 'msg', error)} at {output[position : position + 40]!r}"


def _outermost(value: object) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict) and value.get("format") == "sorverify-instance":
        return
    if isinstance(value, dict) and _answer_key(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _outermost(item)


def _answer_key(document: dict[str, Any]) -> str | None:
    """A log line may count things under these names, as in `"centers": 3`."""
    if "balls" in document:
        return "balls"
    return next((key for key in ANSWER_KEYS if isinstance(document.get(key), list)), None)


def _solution(document: dict[str, Any]) -> Solution:
    key = _answer_key(document)
    assert key is not None
    answer = {key: document[key]}
    if key == "balls" and isinstance(balls := document[key], list):
        answer[key] = [_without_extras(ball) for ball in balls]
    with suppress(InputError, KeyError):
        return solution_from_json({**answer, "trace": document["trace"]})
    return solution_from_json(answer)


def _without_extras(ball: object) -> object:
    if not isinstance(ball, dict):
        return ball
    return {key: ball[key] for key in ("center", "radius") if key in ball}
