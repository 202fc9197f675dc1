"""Run an oracle, and print the optimum."""

import argparse
import os
import tempfile
from pathlib import Path

from ..._io.documents.certificates import save_certificate
from ..._io.documents.envelope import finite_or_none
from ..._io.documents.solutions import balls_to_json, variant_to_json
from ..._text import printable
from ..._verify.optima import gives_certificates, optimum
from ..._verify.summary import ball_lines, heading, optimum_row
from ...check import Verdict
from ...model import InputError
from ..claim_options import add_oracle, add_time_limit
from ..instance_options import add_instance_options, load_instance
from ..outcome import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_options(parser)
    add_oracle(parser)
    add_time_limit(parser, "the oracle")
    parser.add_argument(
        "--certificate", metavar="OUT", help="write a proof, for `check --certificate`"
    )


def run(options: argparse.Namespace) -> Outcome:
    if options.certificate is not None:
        _require_certifiable(options)
    instance = load_instance(options)
    best = optimum(instance, options.oracle, time_limit=options.time_limit, interruptible=True)
    document = {
        "lower": best.lower,
        "upper": finite_or_none(best.upper),
        "certified": best.certified,
        "finished": best.finished,
        "oracle": best.oracle,
        "balls": balls_to_json(best.solution, instance),
        "notices": list(instance.notices),
        **(variant_to_json(instance, best.solution, best) if instance.features else {}),
    }
    lines = [*heading(instance), "", *ball_lines(instance, best.solution), ""]
    lines.append(printable(" ".join(optimum_row(instance, best))))
    if options.certificate is not None:
        save_certificate(best.certificate, options.certificate)
        lines.append(printable(f"certificate written to {options.certificate}"))
    if not best.finished:
        lines.append("INCONCLUSIVE: the oracle was stopped before the interval closed")
    return Outcome(
        Verdict.PASS if best.finished else Verdict.INCONCLUSIVE, document, "\n".join(lines)
    )


def _require_certifiable(options: argparse.Namespace) -> None:
    """Refuse now what would otherwise be refused after the work."""
    if not gives_certificates(options.oracle):
        raise InputError(
            f"--certificate: the oracle {options.oracle} gives none; use `auto` or `certified`"
        )
    out = options.certificate
    try:
        if Path(out).is_dir():
            raise InputError(f"--certificate {out}: is a folder; give a file name")
        for given in (options.file, options.matroid):
            if given and Path(out).is_file() and Path(given).exists() and Path(out).samefile(given):
                raise InputError(f"--certificate {out}: would overwrite the input")
        if Path(out).is_file() or not Path(out).exists():
            tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(out))).close()
    except OSError as error:
        raise InputError(f"--certificate {out}: cannot be written: {error.strerror}") from None
