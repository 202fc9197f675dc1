"""Optima on disk, as certificate files named by the instance's content.

Only a certificate is kept, because only a certificate can be checked again. A lower bound on its
own would have to be trusted, and raising it would turn a failure into a pass.
"""

from fractions import Fraction
from pathlib import Path

from .._io.atomic import write_atomically
from .._io.documents.certificates import certificate_from_json
from .._io.documents.envelope import dump_json
from .._io.text.strict_json import parse_json
from .._verify.certificates import check_certificate
from ..model import InputError, Instance, Optimum

# A sound certificate of a wider interval would leave verdicts open that the oracle can decide.
_WIDEST = Fraction(1, 10**8)


class OptimumCache:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot hold the cache: {error.strerror}") from None
        self._folder = folder

    def read(self, content: str) -> str | None:
        """The entry, which is not to be trusted until `rechecked`."""
        try:
            return (self._folder / f"{content}.json").read_text(encoding="utf-8")
        except (OSError, ValueError):
            return None

    def write(self, content: str, entry: str) -> None:
        # An entry is checked before every use, so the workers need not wait for the disk.
        write_atomically(self._folder / f"{content}.json", entry, durable=False)


def cache_entry(best: Optimum) -> str | None:
    if best.certificate is None or not (best.certified and _is_closed(best)):
        return None
    return dump_json(dict(best.certificate))


def rechecked(instance: Instance, entry: str | None) -> Optimum | None:
    """The optimum that the entry proves, or None if it proves none."""
    if entry is None:
        return None
    try:
        certificate = parse_json(entry)
        if not (proof := check_certificate(instance, certificate)):
            return None
    except InputError:
        return None
    solution = certificate_from_json(certificate).solution.on(instance)
    best = Optimum(proof.lower, solution, certified=True)
    return best if _is_closed(best) else None


def _is_closed(best: Optimum) -> bool:
    return best.exact_upper - best.exact_lower <= _WIDEST * best.exact_upper
