"""numpy's archives of arrays, and the sparse matrices that scipy saves in them."""

import io
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import InputError
from ...model._arrays import finite_array
from ...model._errors import suggestion
from ...model._limits import MAX_FILE_BYTES, MAX_POINTS, require_at_most
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..tables.shapes import TABLE_OPTIONS
from ..text.safe_xml import third_party_errors
from ..text.source import NPY_MARK, ZIP_MARK
from .arrays import dense_dataset, sparse_dataset
from .npy import read_array, require_real


def _recognises(data: bytes, suffix: str) -> bool:
    # The first member's name follows a header of 30 bytes.
    first = data[30 : 30 + int.from_bytes(data[26:28], "little")]
    return data.startswith(ZIP_MARK) and first.endswith(b".npy")


def _read(data: bytes, options: ReadOptions) -> Dataset:
    with third_party_errors("an .npz archive"):
        arrays = _arrays(data)
    if {"format", "shape", "data"} <= set(arrays):
        options.refuse("a sparse matrix", "sheet")
        return _sparse(data, arrays["shape"], options)
    name = _chosen(arrays, options.sheet)
    require_real((array := arrays[name]).shape, array.dtype, options)
    beside = {key: arrays[key].ravel() for key in options.attributes if key in arrays}
    columns = {key: flag for key, flag in options.attributes.items() if key not in beside}
    dataset = dense_dataset(array, replace(options, attributes=columns))
    attributes = dict(dataset.attributes)
    for key, values in beside.items():
        if len(values) != dataset.metric.n + dataset.dropped:
            raise InputError(f"the array {key!r} does not have one value for each point")
        kept = values[dataset.origin[1]] if dataset.origin else values
        attributes[key] = list(map(str, kept.tolist()))
    unused = ", ".join([key for key in arrays if key != name and key not in beside][:20])
    notice = f"read the array {name!r}" + f"; left out: {unused}" * bool(unused)
    return replace(dataset, attributes=attributes).after(notice)


def _arrays(data: bytes) -> dict[str, NDArray[Any]]:
    arrays = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        require_at_most(MAX_FILE_BYTES, unpacked, "bytes once unpacked")
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{member.filename!r:.60} is not packed as numpy packs it")
            with archive.open(member) as file:
                if file.read(len(NPY_MARK)) == NPY_MARK:
                    arrays[member.filename.removesuffix(".npy")] = read_array(file)
    return arrays


def _chosen(arrays: dict[str, NDArray[Any]], name: str | None) -> str:
    if name is not None:
        if name not in arrays:
            raise InputError(f"there is no array {name!r}; {suggestion(name, arrays)}")
        return name
    real = [key for key, array in arrays.items() if array.dtype.kind in "biuf" and array.ndim]
    found = [key for key in real if arrays[key].ndim > 1] or real
    if len(found) > 1:
        listed = ", ".join(f"{key!r:.60} {arrays[key].shape}" for key in found[:12])
        raise InputError(f"the arrays {listed} all hold numbers; choose one with --sheet")
    if not found:
        raise InputError("the archive has no array of real numbers")
    return found[0]


def _sparse(data: bytes, shape: NDArray[Any], options: ReadOptions) -> Dataset:
    from scipy import sparse

    with third_party_errors("a sparse matrix"):
        height, width = map(int, shape)
        require_at_most(MAX_POINTS, max(height, width), "rows or columns")
        matrix: Any = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format()
        entries = matrix.tocoo()
    at = np.column_stack([entries.row, entries.col]).astype(np.intp)
    values = finite_array(entries.data, "data")
    return sparse_dataset("an .npz archive", (height, width), at, values, options)


NPZ: Format[bytes] = Format(
    "npz", "an .npz archive", _recognises, _read, (*TABLE_OPTIONS, "sheet"), SHAPES
)
