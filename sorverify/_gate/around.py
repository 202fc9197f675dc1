"""The user's own data, as a source of examples."""

import inspect
import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .._generate.samples import Data
from .._io.loading import load
from ..model import InputError, Instance
from ..model._errors import suggestion
from ..model._instance import Variant

# The gate chooses the constraint and the problem itself.
_NOT_READING = {"path", "k", "quotas", "matroid", "proportional", *Variant.__annotations__}


def read_around(
    around: str | os.PathLike[str] | Instance | None, reading: Mapping[str, Any]
) -> Data | None:
    """Raises InputError."""
    known = [name for name in inspect.signature(load).parameters if name not in _NOT_READING]
    is_file = isinstance(around, str | os.PathLike)
    for name in reading:
        if name not in known:
            raise InputError(f"fuzz: unknown keyword {name!r}; {suggestion(name, known)}")
        if not is_file:
            raise InputError(f"--{name.replace('_', '-')} goes only with --around FILE")
    if around is None:
        return None
    if isinstance(around, str | os.PathLike):
        around = _loaded(around, reading)
    if not isinstance(around, Instance):
        raise InputError(f"around: expected a file or an Instance, got {around!r:.60}")
    # The quotas that reading needed are not the ones that the examples get.
    notices = [notice for notice in around.notices if not notice.startswith("quotas")]
    return Data(around.metric, around.groups, around.labels, notices)


def _loaded(path: str | os.PathLike[str], reading: Mapping[str, Any]) -> Instance:
    if "group" in reading:
        return load(path, 1, **{**reading, "proportional": True})
    if str(path).endswith(".json"):
        # Its own constraint may have groups.
        with suppress(InputError):
            return load(path, **reading)
    return load(path, 1, **reading)
