"""OMX demand: an HDF5 file with matrices under /data and zone ids under /lookup."""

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
from cndp_jax.model.arrays import Bools, Floats, amount_faults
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
        return list(_members(_members(file).get("data")))


def read_omx(content: bytes, name: str, matrix_name: str | None, reading: Reading) -> Trips:
    with _opened(content, name) as file:
        matrix_name, matrix = _choose(file, "data", matrix_name, "omx_matrix", name)
        if matrix is None:
            raise InputError(f"{name}: there is no matrix under /data")
        shape: tuple[int, ...] = matrix.shape or ()
        if len(shape) != 2 or shape[0] != shape[1] or matrix.dtype.kind not in "iuf":
            raise InputError(f"{name}: {quote(matrix_name)} is not a square matrix of numbers")
        limits.check_limit(name, shape[0] ** 2, limits.DEMAND_ENTRIES, "matrix cells")
        zones, values = _zone_ids(file, shape[0], name, reading), matrix[()]
        if (missing := matrix.attrs.get("NA")) is not None and np.size(missing) == 1:
            values[_is_missing(values, missing)] = 0
    return matrix_trips(name, str(matrix_name), zones, as_floats(values), reading)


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
    if empty := int(np.isnan(values).sum()):
        reading.warnings.append(
            f"{name}: {empty:,} cells of {quote(matrix)} are empty, and read as 0"
        )
    values = np.where(np.isnan(values), 0, values)
    origin, destination = np.nonzero(values)

    def where(entry: int) -> str:
        return f"{name}, from {zones[origin[entry]]} to {zones[destination[entry]]}"

    volume = values[origin, destination]
    if faults := amount_faults("volume", volume, where):
        raise InputError(*faults)
    reading.notes.append(f"{name}: matrix {quote(matrix)} of {len(zones):,} zones")
    return Trips(name, zones, origin, destination, volume, where)


def _choose(
    file: Any, group_name: str, wanted: str | None, setting: str, name: str
) -> tuple[str | None, Any]:
    """The data set that the user named, or the only one in the group."""
    datasets = {
        key: item
        for key, item in _members(_members(file).get(group_name)).items()
        if hasattr(item, "dtype") and not item.external and not item.is_virtual
    }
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
    key, lookup = _choose(file, "lookup", reading.settings.omx_lookup, "omx_lookup", name)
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
