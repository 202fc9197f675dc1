"""The errors that callers are expected to catch."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class EffortLimitError(InputError):
    """A solver or an oracle declines work that it could not finish."""


class NotApplicable(Exception):
    """Raised by a solver: the instance is outside its stated preconditions."""


class OracleError(RuntimeError):
    """An oracle failed or was contradicted, so no verdict may rest on it."""


def suggestion(word: object, choices: Iterable[object]) -> str:
    """The end of a message about an unknown name: the nearest choice, or a list of them."""
    names = [str(choice) for choice in choices]
    folded = {name.casefold(): name for name in names}
    if near := get_close_matches(str(word)[:200].casefold(), islice(folded, 10_000), n=1):
        return f"did you mean {folded[near[0]]!r}?"
    more = ", ..." if len(names) > 12 else ""
    return f"choose from {', '.join(map(repr, names[:12]))}{more}"
