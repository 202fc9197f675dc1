"""Handing a seed to a solver."""

import inspect
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np


def takes_seed(function: Callable[..., object]) -> bool:
    """Whether it names a keyword `seed`."""
    try:
        parameter = inspect.signature(function).parameters.get("seed")
    except (TypeError, ValueError):
        return False
    return parameter is not None and parameter.kind is not parameter.POSITIONAL_ONLY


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
