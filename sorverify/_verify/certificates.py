"""Checking a certificate of the optimum."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._coq.certificates import kernel_check
from .._io.documents.certificates import certificate_from_json
from .._io.documents.envelope import check_to_json
from .._text import paragraphs
from .._text.notebook import Displayed, Table
from .._text.progress import status_line
from ..check import Check, Verdict
from ..check._certificate import bound_text, check_claims
from ..check._verdict import overall
from ..model import InputError, Instance
from ..model._numbers import positive_number, round_up, scientific, show
from .summary import check_lines, heading


@dataclass(frozen=True, repr=False)
class CertificateResult(Displayed):
    """True only if the certificate proves `lower <= OPT <= upper`, which are its claims."""

    instance: Instance
    lower: Fraction
    upper: Fraction
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        return overall(check.verdict for check in self.checks)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        return paragraphs(heading(self.instance), check_lines(self.checks), [self._headline()])

    def _headline(self) -> str:
        verdict: str = self.verdict.upper()
        if self:
            above = round_up(self.upper)
            lower = show(self.lower)
            upper = show(above) if above < math.inf else scientific(self.upper, 17, ROUND_CEILING)
            proved = lower if self.lower == self.upper else f"in [{lower}, {upper}]"
            verdict += f": the optimum is {proved}"
        return verdict

    def _tables(self) -> Iterator[Table]:
        yield Table([line] for line in heading(self.instance))
        yield Table(((c.name, c.verdict, c.detail) for c in self.checks), ("check", "verdict", ""))

    def to_dict(self) -> dict[str, Any]:
        """The object that `check --certificate --json` prints."""
        return {
            "verdict": self.verdict.value,
            "lower": bound_text(self.lower, up=False),
            "upper": bound_text(self.upper, up=True),
            "checks": [check_to_json(check) for check in self.checks],
            "notices": list(self.instance.notices),
        }


@status_line()
def check_certificate(
    instance: Instance,
    certificate: Mapping[str, Any],
    *,
    coq: bool = False,
    coq_folder: str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
) -> CertificateResult:
    """Check a certificate in exact arithmetic. Raises InputError if it is malformed.

    `coq` adds the check `coq`, in which Coq's kernel has `time_limit` seconds to prove the bounds.
    The files that it is given are kept in `coq_folder`.
    """
    for flag, value in (("--coq-folder", coq_folder), ("--time-limit", time_limit)):
        if value is not None and not coq:
            raise InputError(f"with --certificate, {flag} goes with --coq")
    if time_limit is not None:
        positive_number(time_limit, "time limit")
    parsed = certificate_from_json(certificate)
    checks = check_claims(instance, parsed)
    if coq:
        folder = None if coq_folder is None else Path(coq_folder)
        checks += (kernel_check(instance, parsed, time_limit, folder),)
    return CertificateResult(instance, parsed.lower, parsed.upper, checks)
