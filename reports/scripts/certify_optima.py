"""Reproduce each known optimum with centers at points, by a certificate read back from its file.

Usage: certify_optima.py FOLDER, the folder of the public instances. Writes optima.txt, and
exits with status 1 unless every row is confirmed.
"""

import argparse
import csv
import resource
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import sorverify

OUTPUT = Path(__file__).parents[1] / "optima.txt"
TABLES = [OUTPUT.parent / "known-optima" / name for name in ("optima.csv", "optima-variants.csv")]
#: Beyond the table, with no optimum to compare.
EXTRA_ROWS = [{"file": "d18512.tsp", "k": "10", "optimum": ""}]
SECONDS_PER_ROW = 600
#: The table's fractional optima are sums in floating point.
ROUNDING = Fraction(1, 10**12)


def load(folder: Path, row: dict[str, str]) -> sorverify.Instance:
    if not row.get("quotas"):
        objective, outliers = row.get("objective", "sum"), int(row.get("outliers", 0))
        path = folder / row["file"]
        return sorverify.load(path, k=int(row["k"]), objective=objective, outliers=outliers)
    quotas = {label: int(count) for label, count in (q.split("=") for q in row["quotas"].split())}
    return sorverify.load(folder / row["file"], group="5", quotas=quotas)


def certify(folder: Path, row: dict[str, str], path: Path) -> tuple[bool, str]:
    instance, start = load(folder, row), time.process_time()
    best = sorverify.optimum(instance, "certified", time_limit=SECONDS_PER_ROW)
    seconds = time.process_time() - start
    sorverify.save_certificate(best.certificate, path)
    proved = sorverify.check_certificate(load(folder, row), sorverify.load_certificate(path))
    listed = Fraction(row["optimum"] or proved.upper)
    agrees = proved.lower * (1 - ROUNDING) <= listed <= proved.upper * (1 + ROUNDING)
    confirmed = bool(proved) and best.finished and agrees
    line = (
        f"{row['file']:16}{instance.n:6}{instance.k:4}{best.lower:16.12g}{best.upper:16.12g}"
        f"{seconds:7.2f}{path.stat().st_size / 1024:6.1f}  {'ok' if confirmed else 'FAILED'}"
    )
    problem = " ".join(f"{key}={value}" for key, value in instance.variant.items())
    return confirmed, f"{line}  {row.get('quotas') or problem}".rstrip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the public instances")
    folder = parser.parse_args().folder
    listed = [row for table in TABLES for row in csv.DictReader(table.read_text().splitlines())]
    rows = [row for row in listed if row.get("measure", "radius") == "radius"] + EXTRA_ROWS
    for row in rows:
        if not (folder / row["file"]).is_file():
            parser.error(f"{folder} has no {row['file']}")
    lines = [f"{'file':16}{'n':>6}{'k':>4}{'lower':>16}{'upper':>16}{'CPU s':>7}{'KiB':>6}"]
    print(lines[0])
    count = 0
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            confirmed, line = certify(folder, row, Path(scratch, "certificate.json"))
            count += confirmed
            lines.append(line)
            print(line, flush=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    lines.append(
        f"{count} of {len(rows)} certified, in {time.process_time():.0f} CPU seconds, with a peak "
        f"of {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MiB over the whole run"
    )
    print(lines[-1])
    OUTPUT.write_text("\n".join([*lines, ""]))
    return int(count < len(rows))


if __name__ == "__main__":
    sys.exit(main())
