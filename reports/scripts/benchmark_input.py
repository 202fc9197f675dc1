"""Time and memory of reading input, and of refusing oversized input under a 1 GiB cap.

Each figure comes from a process of its own. Linux only. Exits with 1 if an oversized input is not
refused for its limit. Prints the tables of reports/input.md; name some to measure only those.
"""

import bz2
import gzip
import json
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

ROWS = (100_000, 1_000_000)
CAP = 2**30

Writer = Callable[[Path], object]


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    error: str


# The peak is read from /proc, because getrusage would report that of the parent.
CHILD = """
import json, sys, time
import numpy, scipy.sparse.csgraph
from sorverify import InputError, load

def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line)

path, error, start, before = sys.argv[1], "", time.process_time(), peak()
try:
    {statement}
except InputError as refusal:
    error = str(refusal).removeprefix(path + ": ")
print(json.dumps([time.process_time() - start, (peak() - before) / 1024, error]))
"""


def measure(path: Path, statement: str = "load(path, k=3)", *, capped: bool = False) -> Cost:
    printed = subprocess.check_output(
        [sys.executable, "-c", CHILD.format(statement=statement), path],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=(lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))) if capped else None,
    )
    cost = Cost(*json.loads(printed))
    if cost.error and not capped:
        sys.exit(f"{path.name} was refused: {cost.error}")
    return cost


def random_points(n: int) -> list[list[float]]:
    points: list[list[float]] = np.random.default_rng(0).uniform(0, 1e4, (n, 2)).round(4).tolist()
    return points


def table(n: int) -> str:
    return "x,y\n" + "".join(f"{x},{y}\n" for x, y in random_points(n))


def named_table(n: int) -> str:
    rows = (f"{i + 1};site {i};{x};{y}\n" for i, (x, y) in enumerate(random_points(n)))
    return "id;name;x;y\n" + "".join(rows).replace(".", ",")


def tsplib(n: int, claimed: int | None = None) -> str:
    rows = (f"{i + 1} {x} {y}\n" for i, (x, y) in enumerate(random_points(n)))
    head = f"DIMENSION: {claimed or n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    return head + "".join(rows)


def instance(n: int) -> str:
    return json.dumps({"format": "sorverify-instance", "version": 1, "points": random_points(n)})


def arff(n: int) -> str:
    head = "@attribute x real\n@attribute y real\n@attribute class {a}\n@data\n"
    return head + "".join(f"{x},{y},a\n" for x, y in random_points(n))


def libsvm(n: int) -> str:
    return "".join(f"1 1:{x} 2:{y}\n" for x, y in random_points(n))


def grid_graph(side: int) -> str:
    pairs = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    pairs += [(i, i + side) for i in range(side * side - side)]
    return "from,to,length\n" + "".join(f"{u},{v},{1 + u * v % 97 / 10}\n" for u, v in pairs)


def reading(path: Path) -> None:
    print("| input | 100,000 rows | 1,000,000 rows | growth of time, memory |\n|---|---|---|---|")
    load, loadtxt = "load(path, k=3)", "numpy.loadtxt(path, delimiter=',', skiprows=1)"
    for name, text, statement in [
        ("CSV, `x,y`", table, load),
        ("the same by `numpy.loadtxt`", table, loadtxt),
        ("CSV, `id;name;x;y` with decimal commas", named_table, load),
        ("ARFF", arff, load),
        ("libsvm", libsvm, load),
        ("TSPLIB", tsplib, load),
        ("instance file", instance, load),
    ]:
        costs = []
        for n in ROWS:
            path.write_text(text(n))
            costs.append(measure(path, statement))
        small, large = costs
        time, memory = large.seconds / small.seconds, large.mebibytes / max(small.mebibytes, 1)
        print(f"| {name} | {shown(small)} | {shown(large)} | {time:.1f}x, {memory:.1f}x |")


def shortest_paths(path: Path) -> None:
    print("\n| shortest paths | cost |\n|---|---|")
    for n in (2_000, 6_000):
        path.write_text(tsplib(n))
        cost = measure(path, "load(path, k=3, closure=True)")
        print(f"| `--closure`, {n:,} TSPLIB points | {shown(cost)} |")
    for side in (70, 141):
        path.write_text(grid_graph(side))
        print(f"| a grid graph of {side * side:,} nodes | {shown(measure(path))} |")


def sparse_file(path: Path) -> None:
    with path.open("wb") as file:
        file.truncate(10 * 2**30)


def lying_array(path: Path) -> None:
    with path.open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        np.lib.format.write_array_header_1_0(file, header)


def zip_bomb(name: str, path: Path) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as member,
    ):
        for _ in range(1024):
            member.write(b" " * 2**20)


def many_zeros(path: Path) -> None:
    import pyarrow.parquet

    table = pyarrow.table({str(j): np.zeros(10**6, bool) for j in range(100)})
    pyarrow.parquet.write_table(table, path)


def repeated(head: str, part: str, times: int) -> Writer:
    return text_file(lambda: head + part * times)


def text_file(text: Callable[[], str]) -> Writer:
    return lambda path: path.write_text(text())


OVERSIZED: dict[str, Writer] = {
    "a file of 10 GiB": sparse_file,
    "gzip that unpacks to 4 GiB": lambda path: path.write_bytes(gzip.compress(b"1" * 2**20) * 4096),
    "a workbook that unpacks to 1 GiB": partial(zip_bomb, "[Content_Types].xml"),
    "an `.npz` that unpacks to 1 GiB": partial(zip_bomb, "points.npy"),
    "bzip2 that unpacks to 4 GiB": lambda path: path.write_bytes(bz2.compress(b"1" * 2**22) * 1024),
    "Parquet with 100 million values": many_zeros,
    "50 million rows": text_file(lambda: "1,2\n" * 50_000_000),
    "100 million values in one line": text_file(lambda: "1 " * 100_000_000),
    "6 million points in JSON": text_file(
        lambda: '{"points": [' + "[1,2]," * 6_000_000 + "[1,2]]}"
    ),
    "JSON nested 50 million deep": text_file(lambda: "[" * 50_000_000),
    "TSPLIB that claims 10^12 points": text_file(lambda: tsplib(3, 10**12)),
    "`.npy` that claims 10^6 by 10^6": lying_array,
    "a graph of 250,000 nodes": text_file(lambda: grid_graph(500)),
    "ARFF with 50 million rows": repeated("@attribute x real\n@data\n", "1\n", 50_000_000),
    "sparse ARFF with 10^9 zeros": repeated(
        "@attribute x real\n" * 1000 + "@data\n", "{}\n", 10**6
    ),
    "libsvm with 10^11 zeros": repeated("", "1 100000:1\n", 10**6),
    "GeoJSON with 6 million points": repeated(
        '{"type": "MultiPoint", "coordinates": [', "[1,2],", 6 * 10**6
    ),
    "Matrix Market that claims 10^6 by 10^6": repeated(
        "%%MatrixMarket matrix array\n", "1000000 1000000\n", 1
    ),
    "GML of 100 MB": repeated("graph [\n", "edge [ ] \n", 10**7),
    "GEXF of 100 MB": repeated("<gexf>", "<edge   />", 10**7),
    "Pajek with 25 million edges": repeated("*Vertices 9\n*Edges\n", "1 2\n", 25 * 10**6),
    "DIMACS that claims 10^9 nodes": repeated("p sp 1000000000 1\n", "a 1 2 1\n", 1),
    "PHYLIP that claims 10^9 points": repeated(
        "1000000000\na\nb 1\nc 1 1\nd 1 1 1\n", "e 1 1 1 1\n", 1
    ),
}


def refusals(path: Path) -> bool:
    print("\n| oversized input | refused after | message |\n|---|---|---|")
    errors = []
    for name, write in OVERSIZED.items():
        write(path)
        cost = measure(path, capped=True)
        print(f"| {name} | {shown(cost)} | {cost.error or 'NOT REFUSED'} |")
        errors.append(cost.error)
    return all("limit" in error for error in errors)


def shown(cost: Cost) -> str:
    return f"{cost.seconds:.2f} s, {cost.mebibytes:,.0f} MiB"


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        parts = {part.__name__: part for part in (reading, refusals, shortest_paths)}
        outcomes = [parts[name](path) for name in sys.argv[1:] or parts]
    return 1 if False in outcomes else 0


if __name__ == "__main__":
    sys.exit(main())
