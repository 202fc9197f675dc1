"""Saved counterexamples: plain instance files, with epsilon in their names."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from .._io.atomic import write_atomically
from .._io.documents.envelope import dump_json
from .._io.documents.instances import instance_to_json
from .._io.loading import load
from .._running.registry import Solver, name_of
from ..model import InputError
from .scope import SAVED, Example, Scope

_EPSILON_IN_NAME = re.compile(r"-eps(\d+(?:\.\d+)?(?:e[-+]\d+)?)-")


def default_corpus(solver: str | Solver) -> Path:
    """A folder per solver, since one solver's counterexample can be too large for another."""
    return Path(".sorverify", re.sub(r"[^\w-]+", "_", name_of(solver)).strip("_")[-80:] or "solver")


def save_example(folder: Path, example: Example) -> Path:
    text = dump_json(instance_to_json(example.instance))
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    path = folder / f"{example.instance.problem}-eps{float(example.epsilon)!r}-{digest}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be created: {error.strerror}") from None
    write_atomically(path, text)
    return path


def saved_examples(folder: Path, scope: Scope) -> Iterator[Example]:
    """Those within the scope: at their own epsilon if the run has it, otherwise at all of its."""
    for path in sorted(folder.glob("*.json")):
        if (instance := load(path)).name == path.name:
            # Without the name that loading gave it, a repeated failure is saved to the same file.
            instance = replace(instance, name="")
        if scope.admits(instance):
            named = _EPSILON_IN_NAME.search(path.name)
            own = [float(named[1])] if named and float(named[1]) in scope.epsilons else []
            for epsilon in own or sorted(set(scope.epsilons)):
                yield Example(SAVED, instance, epsilon)
