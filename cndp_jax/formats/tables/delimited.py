"""Delimited text, as people and spreadsheets save it, to a table and back."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.arrays import describe_faults

_DELIMITERS = "\t;|,"  # on a tie the earlier wins, since commas may be decimal marks
_LINES_SAMPLED = 50
_FORMULA_STARTS = ("=", "+", "-", "@")
# A spreadsheet that splits at another separator meets our quotes in mid-cell, and ignores them.
_INNER_FORMULA = re.compile(r'([;,\t\r\n])(?=[ "]*(?:[=@]|[+-](?:(?!\1).)*[(|!=@]))')


def parse_delimited(
    text: str,
    name: str,
    known_names: Iterable[str],
    row_limit: int,
    *,
    header_may_repeat: bool = True,
) -> Table:
    """`known_names` are likely column names, which tell the header from a title above it.

    A row equal to the header is skipped if `header_may_repeat`, as in files pasted together.
    """
    limits.check_limit(name, text.count("\n") - _LINES_SAMPLED, row_limit, "rows")
    known = {column_key(known_name) for known_name in known_names} - {""}
    lines = text.split("\n")
    delimiter, start = _find_header(lines, known)
    limits.check_limit(name, text.count(delimiter), 3 * limits.DEMAND_ENTRIES, "cells")
    records = _records(lines, start, delimiter, name)
    header_line, header = next(records, (start + 1, []))
    width = len(header)
    limits.check_limit(name, width * (len(lines) - start), 3 * limits.DEMAND_ENTRIES, "cells")
    rows, row_lines = [], []
    for line, row in records:
        if row and not (header_may_repeat and row == header) and not _is_comment(row):
            rows.append(row + [""] * (width - len(row)))
            row_lines.append(line)
    if faults := describe_faults(
        np.array([len(row) > width for row in rows]),
        lambda row: (
            f"{name}:{row_lines[row]}: {len(rows[row])} cells, but the header on line "
            f"{header_line} has {width}; a cell that contains {delimiter!r} needs quotes"
        ),
    ):
        raise InputError(*faults)
    if not rows:
        raise InputError(f"{name}:{header_line}: there are no rows below the header")
    return Table(name, header, list(zip(*rows, strict=True)), row_lines, header_line, delimiter)


def _records(
    lines: Sequence[str], start: int, delimiter: str, name: str
) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line that it starts on."""
    reader = _reader((line + "\n" for line in lines[start:]), delimiter, strict=True)
    line = start + 1
    try:
        for row in reader:
            yield line, _trimmed(row)
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}:{line}: check the quotes in this row ({error})") from None


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool = False) -> Any:
    if delimiter == " ":
        lines = (line.strip(" ") for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _trimmed(row: Iterable[str]) -> list[str]:
    cells = [cell.strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_comment(row: Sequence[str]) -> bool:
    """An id such as #12 is no comment."""
    return row[0].startswith("#") and (len(row) == 1 or re.match(r"#+\s", row[0]) is not None)


def _find_header(lines: Sequence[str], known: set[str]) -> tuple[str, int]:
    """The delimiter, and the position of the header among the lines."""
    sample = {}
    for position, line in enumerate(lines):
        if line.strip(_DELIMITERS + " "):
            sample[position] = line[: csv.field_size_limit()]
            if len(sample) == _LINES_SAMPLED:
                break

    def assess(delimiter: str) -> tuple[int, int, int]:
        """Known names in the best header, lines that the delimiter splits, header position."""
        rows = {i: _trimmed(next(_reader([line], delimiter))) for i, line in sample.items()}
        rows = {i: row for i, row in rows.items() if row}
        merit = {}
        for position, row in rows.items():
            names = len(known & {column_key(cell) for cell in row[:200]})
            # One known name proves nothing: a title may hold it, or the corner of a matrix.
            merit[position] = (names if names > 1 else 0, not _is_comment(row), _filled(row))
        header = max(merit, key=merit.__getitem__, default=0)
        names = merit[header][0] if merit else 0
        if merit and not names:
            header = _first_full_row(rows, header)
        # A row of numbers is no title, so it is never skipped.
        header = min([header, *(i for i, row in rows.items() if _is_mostly_numbers(row))])
        return names, sum(len(row) > 1 for row in rows.values()), header

    assessed = {delimiter: assess(delimiter) for delimiter in _DELIMITERS}
    best = max(assessed, key=lambda delimiter: assessed[delimiter][:2])
    names, split_lines, header = assessed[best]
    if not names and split_lines < 2:
        spaced = assess(" ")
        if spaced[0]:
            return " ", spaced[2]
        if not split_lines:
            return ",", _single_column_header(sample, known)
    return best, header


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row[1:]))


def _is_mostly_numbers(row: Sequence[str]) -> bool:
    numbers = sum(re.fullmatch(r"[\d.,]+", cell) is not None for cell in row[:200])
    return numbers >= 2 and numbers > sum(map(bool, row[:200])) / 2 and not _is_comment(row)


def _first_full_row(rows: dict[int, list[str]], fullest: int) -> int:
    """The header of a table with no known names, which a row with stray cells must not oust."""
    counts = sorted(_filled(row) for i, row in rows.items() if i >= fullest or _filled(row))
    typical = max(1, counts[len(counts) // 2])
    full = (i for i, row in rows.items() if _filled(row) >= typical and not _is_comment(row))
    return next(full, fullest)


def _single_column_header(sample: dict[int, str], known: set[str]) -> int:
    """The header of a single column."""
    named = (position for position, line in sample.items() if column_key(line) in known)
    return next(named, min(sample, default=0))


def write_delimited(
    path: Path, header: Sequence[str], rows: Iterable[Iterable[str]], delimiter: str = ","
) -> None:
    text = delimited_text(header, rows, delimiter, "\n")
    # Excel needs the byte-order mark to recognise UTF-8.
    write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))


def delimited_text(
    header: Sequence[str], rows: Iterable[Iterable[str]], delimiter: str, line_end: str
) -> str:
    """Unlike the csv module, this also quotes what another spreadsheet would split at."""
    special = re.compile("[" + '";\t\r\n'.replace(delimiter, "") + "]")

    def quoted(cell: str) -> str:
        is_plain = delimiter not in cell and not special.search(cell)
        return cell if is_plain else '"' + cell.replace('"', '""') + '"'

    def line(row: Iterable[str]) -> str:
        text = delimiter.join(cells := list(row))
        is_plain = text.count(delimiter) < len(cells) and not special.search(text)
        return (text if is_plain else delimiter.join(map(quoted, cells))) + line_end

    return line(header) + "".join(map(line, rows))


def as_spreadsheet_text(label: str) -> str:
    """A spreadsheet would run a cell that starts like a formula. `normal_label` undoes this."""
    is_number = re.fullmatch(r"[+-](inf|[\d.,]+([eE][+-]?\d+)?)", label)
    is_formula = label.startswith(("\t", "\r")) or label.lstrip().startswith(_FORMULA_STARTS)
    return "'" * (is_formula and not is_number) + _INNER_FORMULA.sub(r"\1'", label)


def as_inert_text(cell: str) -> str:
    """For files that other programs read: an id such as -7#1 calls nothing, and is left alone."""
    is_inert = cell.startswith(("+", "-")) and not re.search(r"[(|!=@]", cell)
    return cell if is_inert else as_spreadsheet_text(cell)
