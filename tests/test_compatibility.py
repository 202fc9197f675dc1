"""What has been released stays: the public surface, and the instances that families generate."""

import hashlib
import inspect
import json
from importlib import import_module

import pytest

from sorverify._cli.main import build_parser
from sorverify._generate.families import FAMILIES, generate
from sorverify._io.documents.instances import instance_to_json
from tests.support import PROBLEMS, SAMPLES

PUBLIC_MODULES = [
    "sorverify",
    "sorverify.check",
    "sorverify.model",
    "sorverify.strategies",
    "sorverify_oracles",
    "sorverify_solvers",
]


def surface():
    """The parameters of each public function, and the flags of each command."""
    found = {}
    for module in map(import_module, PUBLIC_MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            parameters = inspect.signature(value).parameters if inspect.isfunction(value) else ()
            found[f"{module.__name__}.{name}"] = " ".join(parameters)
    for name, command in build_parser()._subparsers._group_actions[0].choices.items():
        found[f"sorverify {name}"] = " ".join(command._option_string_actions)
    return found


def family_digest(family):
    documents = [
        instance_to_json(generate(family, problem=problem, n=n, k=3, seed=seed))
        for problem in PROBLEMS
        for seed, n in enumerate([6, 9, 30])
    ]
    return hashlib.sha256(json.dumps(documents, sort_keys=True).encode()).hexdigest()[:16]


def test_no_released_name_parameter_or_flag_is_gone():
    released, present = json.loads((SAMPLES / "surface-v1.json").read_text()), surface()
    assert released.keys() - present.keys() == set()
    for name, words in released.items():
        assert set(words.split()) <= set(present[name].split()), name


@pytest.mark.parametrize(
    ("family", "digest"), json.loads((SAMPLES / "families-v1.json").read_text()).items()
)
def test_a_released_family_generates_the_same_instances(family, digest):
    assert family in FAMILIES
    assert family_digest(family) == digest
