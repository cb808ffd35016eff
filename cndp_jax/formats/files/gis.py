"""A layer of a GeoPackage, shapefile, dBASE, GeoJSON or SpatiaLite file, through pyogrio."""

import json
import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import dbase
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.extras import from_extra
from cndp_jax.formats.tables.frames import frame_table
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.formats.vocabulary import LINK_ROLES, NODE_ROLES

# GDAL goes by a file's content, and some of its other formats point to further files.
_SQLITE, _JSON = b"SQLite format 3", b"{"
SIGNATURES: dict[str, bytes | tuple[bytes, ...]] = {
    ".gpkg": _SQLITE,
    ".sqlite": _SQLITE,
    ".geojson": _JSON,
    ".json": _JSON,
}
SIGNATURES[".shp"] = b"\0\0\x27\x0a"
SIGNATURES[".dbf"] = tuple(bytes([version]) for version in b"\x03\x04\x30\x31\x83\x8b\xf5")
_PARTS = ".shp", ".shx", ".dbf", ".prj", ".cpg"
_LAYERS = {"links": ("LineString", "link_layer"), "nodes": ("Point", "node_layer")}
_IDS = {"links": LINK_ROLES["link"], "nodes": NODE_ROLES["node"]}


def is_gis(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in SIGNATURES


@contextmanager
def _opened(path: Path, role: str, reading: Reading) -> Iterator[tuple[Any, Path]]:
    """pyogrio, and the path to give it."""
    pyogrio = from_extra("pyogrio", "gis", path)
    content = reading.contents.get(role) or reading.open(role, path)
    if (
        not content[:1000]
        .lstrip(b"\xef\xbb\xbf \t\r\n")
        .startswith(SIGNATURES[path.suffix.lower()])
    ):
        raise InputError(f"{path}: this is not a {path.suffix} file, or is damaged")
    try:
        with warnings.catch_warnings(action="ignore"), _plainly_named(path.absolute()) as plain:
            yield pyogrio, plain
    except InputError:
        raise
    except (RuntimeError, ValueError, NotImplementedError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """To pyogrio, a `!` parts an archive from the file in it."""
    if "!" not in str(path):
        yield path
        return
    with TemporaryDirectory() as folder:
        for part in {path, *(path.with_suffix(suffix) for suffix in _PARTS)}:
            if part.is_file():
                shutil.copy(part, Path(folder, part.name.replace("!", "_")))
        yield Path(folder, path.name.replace("!", "_"))


def _layers(pyogrio: Any, path: Path, role: str) -> list[str]:
    """Those that could play the role."""
    layers, shape = pyogrio.list_layers(path), _LAYERS.get(role, ("", ""))[0]
    fitting = [name for name, kind in layers if shape in (kind or "") or kind == "Unknown"]
    if path.suffix.lower() == ".dbf":
        return [name for name, _ in layers]
    return [name for name in fitting if name.lower() in (role, role[:-1])] or fitting


def has_nodes(path: Path, reading: Reading) -> bool:
    """Whether the file of the links holds their nodes too."""
    if SIGNATURES[path.suffix.lower()] != _SQLITE:
        return False
    with _opened(path, "links", reading) as (pyogrio, plain):
        named = [name for name in _layers(pyogrio, plain, "nodes") if "node" in name.lower()]
        return bool(named or reading.settings.node_layer)


def _dbase_table(path: Path, role: str, reading: Reading) -> bytes | None:
    if path.suffix.lower() == ".dbf":
        return reading.contents[role]
    beside = (path.with_suffix(own) for own in (".dbf", ".DBF") if path.suffix.lower() == ".shp")
    return next((reading.open(f"{role} attributes", own) for own in beside if own.is_file()), None)


def _feature_ids(content: bytes, path: Path, count: int) -> list[Any]:
    """If every GeoJSON Feature has one. GDAL does not tell them from its own row numbers."""
    ids = []

    def note(member: dict[str, Any]) -> None:
        if {"geometry", "properties"} <= member.keys() and "features" not in member:
            ids.append(member.get("id"))

    with suppress(ValueError, RecursionError):
        json.loads(content, object_hook=note)
    if len(ids) > count:  # GDAL skips them in silence
        raise InputError(f'{path}: {len(ids) - count:,} of its features lack "type": "Feature"')
    return ids if len(ids) == count and None not in ids else []


def read_layer(path: Path, role: str, reading: Reading, row_limit: int) -> Table:
    """Lines come as WKT in a column `geometry`, and points as `x` and `y`."""
    shapely, setting = from_extra("shapely", "gis", path), _LAYERS.get(role, ("", ""))[1]
    with _opened(path, role, reading) as (pyogrio, plain):
        every = [name for name, _ in pyogrio.list_layers(plain)]
        wanted = getattr(reading.settings, setting, None)
        layers = [wanted] if wanted else _layers(pyogrio, plain, role)
        if len(layers) != 1 or layers[0] not in every:
            choices = [name for name in layers if name in every] or every
            advice = f'; set {setting} = "{choices[0]}" or another' if setting and choices else ""
            raise InputError(
                f"{path}: which layer holds the {role}? It has {listing(every)}{advice}"
            )
        records, encoding = _dbase_table(path, role, reading), None
        if records and not any(path.with_suffix(own).is_file() for own in (".cpg", ".CPG")):
            encoding = dbase.unstated_encoding(records, path, reading)
        about = pyogrio.read_info(plain, layer=layers[0], encoding=encoding)
        limits.check_limit(path, about["features"], row_limit, "rows")
        meta, ids, geometry, fields = pyogrio.raw.read(
            plain,
            layer=layers[0],
            encoding=encoding,
            force_2d=True,
            return_fids=True,
            datetime_as_string=True,
        )
        fields = dbase.with_whole_numbers(records, ids, fields) if records else fields
    columns = dict(zip(meta["fields"], fields, strict=True))
    if about["fid_column"] not in ("", "fid", "ogc_fid", *columns):
        columns[about["fid_column"]] = ids
    if SIGNATURES[path.suffix.lower()] == _JSON:
        own_ids = _feature_ids(reading.contents[role], path, len(ids))
        titles = set(map(column_key, columns)) - {""}
        if own_ids and role in _IDS and titles.isdisjoint(map(column_key, _IDS[role])):
            columns["id"] = own_ids
    if geometry is not None:
        shapes = shapely.from_wkb(geometry, on_invalid="ignore")
        own = {"geometry": shapely.to_wkt(shapes, rounding_precision=-1)}
        if role == "nodes":
            middles = shapely.centroid(np.where(shapely.is_empty(shapes), None, shapes))
            own = {"x": shapely.get_x(middles), "y": shapely.get_y(middles)}
        columns = {k: v for k, v in columns.items() if column_key(k) not in own} | own
    table = frame_table(columns, str(path), row_limit)
    reading.notes.append(f"{path}: the {role} are in the layer {quote(layers[0])}")
    lines, metadata = range(1, table.row_count + 1), {"crs": meta["crs"] or ""}
    return Table(table.name, table.header, table.cells, lines, metadata=metadata)
