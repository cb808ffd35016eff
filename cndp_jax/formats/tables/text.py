"""Bytes to text: the one place that opens and decodes input files."""

import codecs
import re
import stat
from contextvars import ContextVar
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.limits import check_limit

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook that is not .xlsx; unpack "
    "it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x89HDF": "an OMX or HDF5 file, which can only hold demand",
    b"version https://git-lfs": "a Git LFS pointer, not the data itself",
}
_OTHER_FORMATS = {
    suffix: kind
    for suffixes, kind in {
        ".net .mat .ver": "Cube's or Visum's files",
        ".dbd .bin .mtx": "TransCAD's files",
        ".osm .pbf": "OpenStreetMap's files",
        ".xml .graphml .kml .gml": "XML",
        ".parquet .feather": "Arrow's files",
        ".shx": "a shapefile's parts but through its .shp",
    }.items()
    for suffix in suffixes.split()
}
# They lack the delay functions, or name zones by tables that only their own program joins.
_NATIVE_TEXT = {
    r"\A\s*\$VISION|(?m:^\$(LINK|STRECKE|NODE|KNOTEN|TURN|CONNECTOR):)": (
        "Visum's network or attribute file",
        "its list of links as CSV without units, or as a shapefile, with the connectors as links",
    ),
    r"\A\s*\$[OVE][RMN]*\s*[;\n]": ("a Visum matrix", "it as OMX, or as CSV with a row a pair"),
    r"(?m)^t\s+(nodes|links|turns)\b[ \w]*$": (
        "Emme's network transaction file",
        "the network as a shapefile or CSV, with a capacity and a free-flow time for each link",
    ),
    r"(?m)^t\s+matrices\b[ \w]*$": ("Emme's matrix transaction file", "the matrix as OMX or CSV"),
}
# The command line sets this, so that it can never replace a file that it has read.
files_read: ContextVar[set[Path] | None] = ContextVar("files_read", default=None)
GUESSES = ("cp1252", "latin-1")  # the second takes any bytes, so that numbers can still be read


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is a folder or a device, not a file")
        check_limit(path, status.st_size, limit, "bytes")
        if (noted := files_read.get()) is not None:
            noted.add(path.absolute())
        return path.read_bytes()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {reason}") from None


def decode(content: bytes, path: Path, code_page: str | None) -> tuple[str, str]:
    """The text, with plain line ends, and its encoding.

    `code_page` serves only files that are not Unicode, so one problem may mix both kinds.
    """
    for signature, kind in _NOT_TEXT.items():
        if content.startswith(signature):
            raise InputError(f"{path}: this file is {kind}")
    marked = _marked_encoding(content)
    if not marked and b"\0" in content[:4096]:
        raise _unread(path)
    for encoding in [marked] if marked else ["utf-8", *([code_page] if code_page else GUESSES)]:
        try:
            text = content.decode(encoding)
            break
        except UnicodeError as error:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
    else:
        raise InputError(
            f"{path}:{line}: this is not {encoding} text; save it as UTF-8, or set `encoding`"
        )
    if "\0" in text or text.startswith("<?xml"):
        raise _unread(path)
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    for pattern, (kind, export) in _NATIVE_TEXT.items():
        if re.search(pattern, text[:10_000]):
            raise InputError(
                f"{path}: this is {kind}, which cndp-jax does not read; export {export}"
            )
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    return text, encoding


def guessed(path: Path) -> str:
    return f"{path}: not UTF-8, so read as Windows-1252; if names look wrong, set `encoding`"


def _unread(path: Path) -> InputError:
    kind = _OTHER_FORMATS.get(path.suffix.lower())
    if kind is None:
        return InputError(f"{path}: this is not a text file with a table")
    return InputError(f"{path}: cndp-jax does not read {kind}; export it as CSV, GeoPackage or OMX")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None
