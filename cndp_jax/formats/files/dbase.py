"""What GDAL loses of a dBASE table: numbers that belie their field, and an unstated code page."""

import re
import struct
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.numerals import unambiguous
from cndp_jax.formats.tables.text import GUESSES, guessed

_HEADER, _FIELD = struct.Struct("<4xIHH17xB2x"), struct.Struct("<11xc4xBB14x")


def _layout(content: bytes) -> tuple[Any, list[tuple[bytes, int, int]], int]:
    """The records as rows of bytes; each field's type, width and decimals; and the code page."""
    try:
        count, start, size, code_page = _HEADER.unpack_from(content)
        places = range(_HEADER.size, start - _FIELD.size, _FIELD.size)
        listed = takewhile(lambda at: content[at] != 0x0D, places)
        fields = [_FIELD.unpack_from(content, at) for at in listed]
        count = min(count, (len(content) - start) // size)
        records = np.frombuffer(content, np.uint8, count * size, start).reshape(count, size)
    except (struct.error, ArithmeticError, IndexError) as error:
        raise ValueError(f"its dBASE header is damaged ({error})") from None
    return records, fields, code_page


def unstated_encoding(content: bytes, path: Path, reading: Reading) -> str | None:
    """For a table with no .cpg file."""
    records, _, code_page = _layout(content)
    if reading.settings.encoding or code_page:
        return reading.settings.encoding
    text = records.tobytes()
    if text.decode(errors="ignore").encode() == text:
        return "utf-8"
    reading.warnings.append(guessed(path))
    return GUESSES[any(byte in text for byte in b"\x81\x8d\x8f\x90\x9d")]  # not in the first


def with_whole_numbers(content: bytes, rows: Any, columns: list[Any]) -> list[Any]:
    """GDAL stops at a decimal comma, and at the point of a field that declares no decimals."""
    records, fields, _ = _layout(content)
    columns, end = list(columns), 1
    for at, (kind, width, decimals) in enumerate(fields[: len(columns)]):
        own, end = records[:, end : end + width], end + width
        if kind in b"NF" and re.search(rb"," if decimals else rb"[,.eE]", own.tobytes()):
            cells = (cell.tobytes().decode("latin-1").strip(" *\0") for cell in own[rows])
            # A field of numbers has no thousands separators.
            columns[at] = [unambiguous(cell.replace(",", ".")) for cell in cells]
    return columns
