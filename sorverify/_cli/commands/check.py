"""Check someone's solution, or a certificate of the optimum."""

import argparse

from ..._io.documents.certificates import load_certificate
from ..._io.loading import load_solution
from ..._verify.certificates import CertificateResult, check_certificate
from ..._verify.result import Result
from ..._verify.verification import check_solution
from ...model import InputError
from ..claim_options import add_claim_options, add_time_limit, claim_keywords
from ..instance_options import add_instance_options, load_instance
from ..outcome import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_options(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--solution", metavar="F", help="a solution file, to hold against an oracle")
    add("--certificate", metavar="F", help="a certificate file, to check with no oracle")
    add = parser.add_argument
    add("--coq", action="store_true", help="also have Coq's kernel prove the certificate's bounds")
    add("--coq-folder", metavar="DIR", help="with --coq: keep the Coq files, to read or re-check")
    add_claim_options(parser)
    add_time_limit(parser, "the oracle, or for Coq")


def run(options: argparse.Namespace) -> Outcome:
    result = _solution(options) if options.certificate is None else _certificate(options)
    return Outcome(result.verdict, result.to_dict(), str(result))


def _solution(options: argparse.Namespace) -> Result:
    if options.coq or options.coq_folder is not None:
        raise InputError("--coq goes with --certificate, not --solution")
    instance, solution = load_instance(options), load_solution(options.solution)
    return check_solution(instance, solution, **claim_keywords(options))


def _certificate(options: argparse.Namespace) -> CertificateResult:
    # A pass must not seem to vouch for a claim that was never looked at.
    defaults = argparse.ArgumentParser()
    add_claim_options(defaults)
    for name, value in claim_keywords(options).items():
        if name != "time_limit" and value != defaults.get_default(name):
            raise InputError(f"--{name.replace('_', '-')} goes with --solution, not --certificate")
    coq = {name: getattr(options, name) for name in ("coq", "coq_folder", "time_limit")}
    return check_certificate(load_instance(options), load_certificate(options.certificate), **coq)
