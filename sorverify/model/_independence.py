"""An independence test that is the user's code: it may raise, and may be no matroid's."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import numpy as np

from ._axioms import check_matroid_axioms, spot_check_axioms
from ._errors import InputError
from ._limits import MAX_AXIOM_POINTS


def is_built_in(cls: type) -> bool:
    return cls.__module__.startswith(f"{__package__}.")


def owning_its_errors(allows: Any) -> Callable[..., bool]:
    """A method whose exception becomes bad input, and is noted in case the caller swallows it."""

    @wraps(allows)
    def guarded(self: object, centers: Sequence[int], *more: Any, **keywords: Any) -> Any:
        bound = allows.__get__(self, type(self)) if hasattr(allows, "__get__") else allows
        try:
            return bound(centers, *more, **keywords)
        except (Exception, SystemExit) as error:
            asked, cause = list(centers), f"{type(error).__name__}: {error}"
            message = f"the instance's independence function raised on {asked!r:.200}: {cause}"
            if isinstance(error, InputError):
                message = str(error)
            vars(self).setdefault("_failures", []).append((asked, message))
            raise InputError(message) from error

    return guarded


def own_failure(constraint: object, n: int) -> str | None:
    """What the independence test has raised on distinct, valid points since it was last asked."""
    for asked, message in vars(constraint).pop("_failures", ()):
        are_points = all(isinstance(p, int | np.integer) and 0 <= p < n for p in asked)
        if are_points and len(set(asked)) == len(asked):
            return str(message)
    return None


def require_matroid(allows: Callable[[Sequence[int]], bool], n: int) -> bool:
    """Raise InputError on a broken axiom. True if the axioms could only be spot-checked."""
    check = check_matroid_axioms if n <= MAX_AXIOM_POINTS else spot_check_axioms
    if violation := check(lambda points: allows(sorted(points)), n):
        raise InputError(f"the independence function is not a matroid: {violation}")
    return n > MAX_AXIOM_POINTS
