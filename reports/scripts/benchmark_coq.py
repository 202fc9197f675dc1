"""How long Coq's kernel takes to prove a certificate, beside the Python checker.

python reports/scripts/benchmark_coq.py FOLDER > reports/coq-speed.txt

FOLDER has the public instance files that reports/known-optima/ names.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import sorverify
from sorverify import Instance


def cases(folder: Path) -> Iterator[tuple[str, Instance]]:
    yield "berlin52, k = 5", sorverify.load(folder / "berlin52.tsp", k=5)
    quotas = dict.fromkeys(["Iris-setosa", "Iris-versicolor", "Iris-virginica"], 1)
    yield "iris, one of each", sorverify.load(folder / "iris.data", group="5", quotas=quotas)
    yield "kroA200, k = 10", sorverify.load(folder / "kroA200.tsp", k=10)
    yield "kroA200, k = 5, max", sorverify.load(folder / "kroA200.tsp", k=5, objective="max")
    points = np.random.default_rng(0).random((200, 2))
    yield "random floats, k = 5", Instance.from_points(points, k=5)
    yield "the same, 3 outliers", Instance.from_points(points, k=5, outliers=3)
    yield "the same, power:2", Instance.from_points(points, k=3, objective="power:2")
    yield "random floats, k = 6", Instance.from_points(points[:12], k=6)
    yield "pcb442, k = 5", sorverify.load(folder / "pcb442.tsp", k=5)


def timed(instance: Instance, coq: bool, certificate: object) -> tuple[str, float]:
    """The verdict, and the CPU seconds of this process and its children."""
    assert isinstance(certificate, dict)
    start = sum(os.times()[:4])
    result = sorverify.check_certificate(instance, certificate, coq=coq)
    return result.verdict, sum(os.times()[:4]) - start


def main(folder: Path) -> None:
    print("CPU seconds. A process compiles the checker once, before the times in the table.")
    for name, n in (("a tree", 13), ("an enumeration, after that", 3)):
        tiny = Instance.from_points([[x] for x in range(n)], k=1)
        seconds = timed(tiny, True, sorverify.optimum(tiny, "certified").certificate)[1]
        print(f"The first check of {name}, with compiling: {seconds:.0f}")
    print(f"\n{'instance':24}{'n':>5}{'nodes':>7}{'lower':>13}{'Python':>8}{'Coq':>7}  verdict")
    for name, instance in cases(folder):
        certificate = sorverify.optimum(instance, "certified").certificate
        assert certificate is not None
        proof = certificate["proof"]
        nodes = "-" if proof == "enumeration" else len(proof["nodes"])
        _, alone = timed(instance, False, certificate)
        verdict, both = timed(instance, True, certificate)
        lower = float(sorverify.check_certificate(instance, certificate).lower)
        figures = f"{instance.n:5}{nodes:>7}{lower:13.7g}{alone:8.2f}{both - alone:7.1f}"
        print(f"{name:24}{figures}  {verdict}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
