"""OMX demand: an HDF5 file with matrices under /data or /sparse, and zone ids under /lookup."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.extras import from_extra
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.model.arrays import Bools, Floats, Ints, amount_faults
from cndp_jax.model.labels import normal_label

SIGNATURE = b"\x89HDF\r\n\x1a\n"
_LONGEST_ZONE_ID = 1000


@contextmanager
def _opened(content: bytes, name: str) -> Iterator[Any]:
    h5py = from_extra("h5py", "omx", name)
    try:
        with h5py.File(io.BytesIO(content), "r") as file:
            yield file
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(f"{name}: this OMX file is damaged: {error}") from None


def matrix_names(content: bytes, name: str) -> list[str]:
    with _opened(content, name) as file:
        return list(_matrices(file))


def read_omx(content: bytes, name: str, matrix_name: str | None, reading: Reading) -> Trips:
    with _opened(content, name) as file:
        matrix_name, matrix = _choose(_matrices(file), "data", matrix_name, "omx_matrix", name)
        if matrix is None:
            raise InputError(f"{name}: there is no matrix under /data or /sparse")
        if not hasattr(matrix, "dtype"):
            entries = _sparse_entries(file, matrix, name, reading)
            return _trips(name, str(matrix_name), *entries, reading)
        shape: tuple[int, ...] = matrix.shape or ()
        if len(shape) != 2 or shape[0] != shape[1] or matrix.dtype.kind not in "iuf":
            raise InputError(f"{name}: {quote(matrix_name)} is not a square matrix of numbers")
        limits.check_limit(name, shape[0] ** 2, limits.DEMAND_ENTRIES, "matrix cells")
        zones, values = _zone_ids(file, shape[0], name, reading), _values(matrix, matrix)
    return matrix_trips(name, str(matrix_name), zones, values, reading)


def _sparse_entries(
    file: Any, matrix: Any, name: str, reading: Reading
) -> tuple[list[str], Ints, Ints, Floats]:
    """AequilibraE's compressed rows: `row_index` says where each origin's entries start."""
    parts = _datasets(matrix)
    starts, columns, values = (parts[key] for key in ("row_index", "col_index", "data"))
    if np.bytes_(matrix.attrs.get("FORMAT", "")) != b"csr":
        raise InputError(f"{name}: {quote(matrix.name)} is sparse, but its FORMAT is not csr")
    for own, kinds in ((starts, "iu"), (columns, "iu"), (values, "iuf")):
        if len(own.shape or ()) != 1 or own.dtype.kind not in kinds:
            raise ValueError(f"{own.name} is no list of numbers")
        limits.check_limit(name, len(own), limits.DEMAND_ENTRIES, "matrix cells")
    count = len(starts) - 1
    limits.check_limit(name, count, limits.ROWS, "zones")
    starts, columns = (own[()].astype(np.int64) for own in (starts, columns))
    is_whole = count > 0 and starts[0] == 0 and starts[-1] == len(columns) == len(values)
    if not is_whole or (np.diff(starts) < 0).any() or ((columns < 0) | (columns >= count)).any():
        raise ValueError(f"the rows and columns of {matrix.name} do not fit its values")
    origin = np.repeat(np.arange(count), np.diff(starts))
    return _zone_ids(file, count, name, reading), origin, columns, _values(values, matrix)


def _values(dataset: Any, matrix: Any) -> Floats:
    values = dataset[()]
    if (missing := matrix.attrs.get("NA")) is not None and np.size(missing) == 1:
        values[_is_missing(values, missing)] = 0
    return as_floats(values)


def as_floats(values: np.ndarray) -> Floats:
    """AequilibraE marks the empty cells of an integer matrix by the least number of its type."""
    is_empty = values.dtype.kind == "i" and values == np.iinfo(values.dtype).min
    return np.where(is_empty, np.nan, values.astype(float))


def _is_missing(values: np.ndarray, missing: Any) -> Bools:
    """The mark and the matrix may differ in precision, so they are compared in the lower."""
    mark = np.ravel(missing)[0]
    if not isinstance(mark, np.number):
        mark = (
            np.float64(float(mark)) if re.match(rb"-?\d|nan", np.bytes_(mark).lower()) else np.inf
        )
    if np.isnan(mark):
        return np.isnan(values)
    if values.dtype.kind != "f":
        return values == mark
    lower = np.float32 if np.float32 in (values.dtype, np.asarray(mark).dtype) else values.dtype
    with np.errstate(over="ignore"):
        return values.astype(lower, copy=False) == np.asarray(mark).astype(lower)


def matrix_trips(
    name: str, matrix: str, zones: list[str], values: Floats, reading: Reading
) -> Trips:
    origin, destination = np.nonzero(values)
    return _trips(name, matrix, zones, origin, destination, values[origin, destination], reading)


def _trips(
    name: str,
    matrix: str,
    zones: list[str],
    origin: Ints,
    destination: Ints,
    volume: Floats,
    reading: Reading,
) -> Trips:
    if empty := int(np.isnan(volume).sum()):
        reading.warnings.append(
            f"{name}: {empty:,} cells of {quote(matrix)} are empty, and read as 0"
        )
    volume[np.isnan(volume)] = 0

    def where(entry: int) -> str:
        return f"{name}, from {zones[origin[entry]]} to {zones[destination[entry]]}"

    if faults := amount_faults("volume", volume, where):
        raise InputError(*faults)
    reading.notes.append(f"{name}: matrix {quote(matrix)} of {len(zones):,} zones")
    return Trips(name, zones, origin, destination, volume, where)


def _datasets(group: Any) -> dict[str, Any]:
    listed = _members(group).items()
    return {
        k: own
        for k, own in listed
        if hasattr(own, "shape") and not (own.external or own.is_virtual)
    }


def _matrices(file: Any) -> dict[str, Any]:
    """A dense one is a data set, and a sparse one a group."""
    groups = _members(file)
    sparse = {key: own for key, own in _members(groups.get("sparse")).items() if _members(own)}
    return sparse | _datasets(groups.get("data"))


def _choose(
    datasets: dict[str, Any], group_name: str, wanted: str | None, setting: str, name: str
) -> tuple[str | None, Any]:
    """The data set that the user named, or the only one in the group."""
    if wanted is None and len(datasets) <= 1:
        return next(iter(datasets.items()), (None, None))
    if wanted not in datasets:
        cause = f"has no {quote(wanted)}" if wanted is not None else "holds several"
        choices = listing(list(datasets)) or "nothing, as it is empty"
        raise InputError(f"{name}: /{group_name} {cause}; set {setting} to one of {choices}")
    return wanted, datasets[wanted]


def _members(group: Any) -> dict[str, Any]:
    """Links to other files are not followed: their content would escape the input's hash."""
    import h5py

    if not isinstance(group, h5py.Group):
        return {}
    return {k: group[k] for k in group if isinstance(group.get(k, getlink=True), h5py.HardLink)}


def _zone_ids(file: Any, count: int, name: str, reading: Reading) -> list[str]:
    lookups = _datasets(_members(file).get("lookup"))
    key, lookup = _choose(lookups, "lookup", reading.settings.omx_lookup, "omx_lookup", name)
    if lookup is None:
        reading.warnings.append(f"{name}: there is no /lookup, so the zones are 1 to {count}")
        return [str(zone + 1) for zone in range(count)]
    if lookup.shape != (count,) or lookup.dtype.itemsize > _LONGEST_ZONE_ID:
        raise InputError(f"{name}: lookup {quote(key)} does not hold one id for each of the zones")
    zones = [normal_label(z.decode() if isinstance(z, bytes) else z) for z in lookup[()]]
    if repeated := [zone for zone, times in Counter(zones).items() if times > 1]:
        raise InputError(f"{name}: lookup {quote(key)} repeats the zones {listing(repeated)}")
    reading.notes.append(f"{name}: zone ids come from lookup {quote(key)}")
    return zones
