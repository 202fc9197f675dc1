"""The rows of libsvm and SVMlight: a class, then `index:value` for each value that is not 0."""

import re
from array import array
from dataclasses import replace

import numpy as np

from ...model import InputError, PointMetric
from ...model._arrays import Floats
from ..dataset import Dataset, Format, ReadOptions
from ..text.cells import TEXT
from ..text.lines import expected, first_lines, lines_of
from ..text.numerals import Cells, is_time_of_day, read_numbers
from .arrays import require_dense_size

# Several classes have commas between them.
_CLASS = re.compile(r"\s*+(?:([^\s:,;]++(?:,[-+\d.]++(?!:))*+)(?!:))?[\s,;]*+(?:qid:\d++)?")
_CELL = re.compile(r"[\s,;]*+(\d{1,9}):([^\s:,;]++)")
_CELLS = re.compile(rf"(?:{_CELL.pattern})*+[\s,;]*+")
_CLASS_NAMES = ("class", "label", "target", "y")


def _split(line: str) -> tuple[str, list[tuple[str, str]]] | None:
    line = line.partition("#")[0]
    start = _CLASS.match(line)
    if not start or not _CELLS.fullmatch(line, start.end()):
        return None
    return start[1] or "", _CELL.findall(line, start.end())


def _recognises(text: str, suffix: str) -> bool:
    rows = [_split(line) for line in first_lines(text, 5)] if ":" in text[:100_000] else []
    cells = [":".join(cell) for row in rows if row for cell in row[1]]
    # A name and a time of day make such a row too, but hardly at 0 or 1 o'clock in every file.
    are_times = all(map(is_time_of_day, cells)) and not any(c[:2] == "1:" for c in cells)
    is_named = suffix in (".libsvm", ".svm", ".svmlight")
    return bool(cells) and (is_named or (None not in rows and not are_times))


def _read(text: str, options: ReadOptions) -> Dataset:
    if unknown := [name for name in options.attributes if name.lower() not in _CLASS_NAMES]:
        raise InputError(f"there is no column {unknown[0]!r}; a libsvm file has only 'class'")
    classes, numbers, counts = [], array("q"), array("q")
    indices, cells, width = array("q"), list[Cells](), 0
    batch: list[str] = []
    for line in lines_of(text):
        if not (row := _split(line[1])) or len(at := {int(i): v for i, v in row[1]}) < len(row[1]):
            raise expected("libsvm's `class index:value ...`, with each index once", line)
        classes.append(row[0])
        numbers.append(line[0])
        counts.append(len(at))
        indices.extend(at)
        batch += at.values()
        require_dense_size(len(classes), width := max(width, *at, 0))
        if len(batch) > 1 << 15:
            cells.append(np.array(batch, TEXT))
            batch = []
    if not indices:
        raise InputError("a libsvm file needs `index:value` cells")
    rows = np.repeat(np.arange(len(classes)), counts)
    all_cells = np.concatenate([*cells, np.array(batch, TEXT)])
    values = read_numbers(all_cells, ".", lambda cell: f"line {numbers[rows[cell]]}")
    first = min(1, min(indices))
    points = np.zeros((len(classes), width + 1 - first))
    points[rows, np.asarray(indices) - first] = values
    points, which = _chosen(points, first, options)
    dataset = Dataset(
        PointMetric(points, options.metric or "euclidean"),
        attributes=dict.fromkeys(options.attributes, classes),
        origin=("line", np.asarray(numbers)),
    )
    left_out = "; left out: class" * (any(classes) and not options.attributes)
    return replace(dataset, notices=(f"read as libsvm: coordinates from {which}{left_out}",))


def _chosen(points: Floats, first: int, options: ReadOptions) -> tuple[Floats, str]:
    last, chosen = first + points.shape[1] - 1, list[int]()
    for name in options.columns or [f"{first}-{last}"]:
        ends = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", name)
        if not ends or not first <= int(ends[1]) <= int(ends[2] or ends[1]) <= last:
            raise InputError(f"there is no index {name!r}; they go from {first} to {last}")
        chosen += range(int(ends[1]) - first, int(ends[2] or ends[1]) + 1 - first)
    if options.columns:
        return points[:, sorted(set(chosen))], f"the indices {', '.join(options.columns)}"
    return points, f"the indices {first} to {last}"


LIBSVM: Format[str] = Format(
    "libsvm", "a libsvm file", _recognises, _read, ("attributes", "columns"), ("points",)
)
