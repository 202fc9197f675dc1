"""Checking a certificate of the optimum."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .._io.documents.certificates import certificate_from_json
from .._io.documents.envelope import check_to_json
from .._text import paragraphs
from ..check import Check, Verdict
from ..check._certificate import check_claims
from ..check._verdict import overall
from ..model import Instance
from ..model._numbers import round_up, show
from .summary import check_lines, heading


@dataclass(frozen=True)
class CertificateResult:
    """True only if the certificate proves `lower <= OPT <= upper`, which are its claims."""

    instance: Instance = field(repr=False)
    lower: Fraction
    upper: Fraction
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        return overall(check.verdict for check in self.checks)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        verdict: str = self.verdict.upper()
        if self:
            lower, upper = show(self.lower), show(round_up(self.upper))
            proved = lower if self.lower == self.upper else f"in [{lower}, {upper}]"
            verdict += f": the optimum is {proved}"
        return paragraphs(heading(self.instance), check_lines(self.checks), [verdict])

    def to_dict(self) -> dict[str, Any]:
        """The object that `check --certificate --json` prints."""
        return {
            "verdict": self.verdict.value,
            "lower": str(self.lower),
            "upper": str(self.upper),
            "checks": [check_to_json(check) for check in self.checks],
            "notices": list(self.instance.notices),
        }


def check_certificate(instance: Instance, certificate: Mapping[str, Any]) -> CertificateResult:
    """Check a certificate in exact arithmetic. Raises InputError if it is malformed."""
    parsed = certificate_from_json(certificate)
    return CertificateResult(instance, parsed.lower, parsed.upper, check_claims(instance, parsed))
