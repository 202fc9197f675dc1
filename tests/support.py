"""Small instances and files that many tests share."""

import csv
import os
from pathlib import Path

import pytest

import sorverify
from sorverify import Instance

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
PUBLIC_DATA = Path(os.environ.get("SORVERIFY_DATA", "")).absolute()
PROBLEMS = ["sor", "fair", "matroid"]

needs_public_data = pytest.mark.skipif(
    not os.environ.get("SORVERIFY_DATA"), reason="SORVERIFY_DATA names no folder of public files"
)


def line(*positions, **constraint):
    return Instance.from_points([[position] for position in positions], **constraint)


def two_clusters(**constraint):
    """OPT is 2 for k = 2, with the centers 1 and 4."""
    return line(0, 1, 2, 100, 101, 102, **(constraint or {"k": 2}))


def published_optima(table="optima.csv"):
    return list(
        csv.DictReader((ROOT / "reports" / "known-optima" / table).read_text().splitlines())
    )


def row_id(row):
    return f"{row['file']}-{row['quotas'] or row['k']}"


def load_row(row):
    path = PUBLIC_DATA / row["file"]
    if not row["quotas"]:
        return sorverify.load(path, k=int(row["k"]))
    quotas = {label: int(count) for label, count in (q.split("=") for q in row["quotas"].split())}
    return sorverify.load(path, group="5", quotas=quotas)
