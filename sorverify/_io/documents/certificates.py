"""The certificate file. docs/certificates.md specifies it."""

from collections.abc import Mapping
from typing import Any

from ...check._certificate import Certificate, Proof
from ...check._enumeration import Enumeration
from ...model import InputError, Solution
from ..atomic import write_atomically
from ..text.source import FilePath, errors_naming, read_text
from ..text.strict_json import parse_json
from .ball_trees import ball_tree_from_json
from .envelope import dump_json, open_document
from .partition_trees import partition_tree_from_json
from .proof_fields import list_of, rational, values_of, wholes

_KEYS = ("lower", "upper", "balls", "labels", "proof")


def load_certificate(path: FilePath) -> dict[str, Any]:
    """Read a certificate, without checking its claims. Raises InputError if it is malformed."""
    with errors_naming(path):
        document: dict[str, Any] = parse_json(read_text(path))
        certificate_from_json(document)
    return document


def save_certificate(certificate: Mapping[str, Any] | None, path: FilePath) -> None:
    """Write an optimum's `.certificate`. Raises InputError if there is none."""
    certificate_from_json(certificate)
    write_atomically(path, dump_json(dict(certificate or {})))


def certificate_from_json(document: object) -> Certificate:
    if document is None:
        raise InputError("there is no certificate; the oracles `auto` and `certified` give one")
    given = dict(document) if isinstance(document, Mapping) else document
    fields = open_document(given, "certificate", _KEYS, newest=2)
    if missing := [key for key in ("lower", "upper", "proof") if key not in fields]:
        raise InputError(f"{missing[0]}: missing")
    version = int(fields["version"])
    return Certificate(
        rational(fields["lower"], "lower", version),
        rational(fields["upper"], "upper", version),
        _solution(fields, version),
        _proof(fields["proof"], version),
        version,
    )


def _solution(fields: Mapping[str, Any], version: int) -> Solution:
    if "labels" in fields:
        if version < 2 or "balls" in fields:
            raise InputError("labels: they need version 2, and take the place of balls")
        return Solution(labels=wholes(fields["labels"], "labels", minimum=-1))
    if "balls" not in fields:
        raise InputError("balls: missing")
    balls = list_of(fields["balls"], "balls")
    return Solution(values_of(b, ("center", "radius"), f"balls[{i}]") for i, b in enumerate(balls))


def _proof(proof: object, version: int) -> Proof:
    if version >= 2 and isinstance(proof, dict) and "witnesses" in proof:
        return partition_tree_from_json(proof)
    return Enumeration() if proof == "enumeration" else ball_tree_from_json(proof, version)
