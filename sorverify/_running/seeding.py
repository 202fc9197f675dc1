"""Handing a seed to a solver."""

import inspect
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np


def with_seed(function: Callable[..., object], seed: int | None) -> Callable[..., object]:
    """The function, given the keyword `seed` if it takes one."""
    if seed is None:
        return function
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return function
    if (named := parameters.get("seed")) and named.kind is not named.POSITIONAL_ONLY:
        return partial(function, seed=seed)
    if any(each.kind is each.VAR_KEYWORD for each in parameters.values()):
        return partial(_offered, function, seed)
    return function


def _offered(function: Callable[..., object], seed: int, *arguments: object) -> object:
    """A wrapper takes any keyword, and may pass it to a function that takes none."""
    try:
        return function(*arguments, seed=seed)
    except TypeError as error:
        if "seed" not in str(error):
            raise
    return function(*arguments)


@contextmanager
def global_generators_seeded(seed: int | None) -> Iterator[None]:
    """So that a call which draws from `random` or `numpy.random` can be replayed too."""
    if seed is None:
        yield
        return
    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)
