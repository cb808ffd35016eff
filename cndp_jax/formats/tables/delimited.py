"""Delimited text, as people and spreadsheets save it, to a table and back."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.packed import Rows, lines_of
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.arrays import FAULTS_SHOWN

_DELIMITERS = "\t;|,"  # on a tie the earlier wins, since commas may be decimal marks
_LINES_SAMPLED = 50
_OPEN_QUOTE = re.compile(r'(?:^|[\t;|,])"(?:[^"]|"")*+$')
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
    delimiter, start = _find_header(lines_of(text), known)
    limits.check_limit(name, text.count(delimiter), 3 * limits.DEMAND_ENTRIES, "cells")
    records = _records(islice(lines_of(text), start, None), start, delimiter, name)
    header_line, header_text, header = next(records, (start + 1, "", []))
    width, rows = len(header), Rows()
    limits.check_limit(name, width * (text.count("\n") - start), 3 * limits.DEMAND_ENTRIES, "cells")
    faults, doubts = list[str](), list[str]()
    for line, written, row in records:
        if not row or (header_may_repeat and row == header):
            continue
        if row[0].startswith("#") and _is_comment(row, written):
            if not _is_whole(row, written, header, header_text, delimiter):
                continue
            doubts = doubts or [
                f"{name}:{line}: this row starts with #, but is whole, so it is read; "
                "delete it to leave it out, or put its first cell in quotes to confirm it"
            ]
        if len(row) > width:
            if len(faults) == FAULTS_SHOWN:
                raise InputError(*faults, f"{name}: ... and more from line {line} on")
            advice = f"a cell that contains {delimiter!r} needs quotes"
            faults.append(
                f"{name}:{line}: {len(row)} cells, but the header on line {header_line} has "
                f"{width}; " + ("each column needs a heading" if delimiter == "\t" else advice)
            )
        rows.add(row, line)
    if faults:
        raise InputError(*faults)
    if not rows.lines:
        raise InputError(f"{name}:{header_line}: there are no rows below the header")
    cells = rows.columns(width)
    return Table(name, header, cells, rows.lines, header_line, delimiter, doubts=doubts)


def _records(
    lines: Iterable[str], start: int, delimiter: str, name: str
) -> Iterator[tuple[int, str, list[str]]]:
    """Each row with the number and the text of the line that it starts on."""
    taken: list[str] = []

    def noted() -> Iterator[str]:
        for text in lines:
            taken.append(text)
            yield text + "\n"

    line = start + 1
    try:
        for row in _reader(noted(), delimiter, strict=True):
            yield line, taken[0], _trimmed(row)
            line += len(taken)
            taken.clear()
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


def _is_comment(row: Sequence[str], written: str) -> bool:
    """An id such as #12 starts no comment, and nor does one in quotes."""
    if len(row) == 1:
        return row[0].startswith("#")
    return re.match(r"#+\s", row[0]) is not None and not written.lstrip().startswith('"')


def _is_whole(
    row: list[str], written: str, header: list[str], header_text: str, delimiter: str
) -> bool:
    """Whether what looks like a comment has at least two of the three signs of a row."""
    if not 1 < len(row) <= len(header) or row[1:] == header[1:]:
        return False
    has_number = any(re.fullmatch(r"[-+]?[\d.,]*\d", cell) for cell in row[1:])
    is_spaced_alike = (f"{delimiter} " in written) <= (f"{delimiter} " in header_text)
    return (written.count(delimiter) >= len(header) - 1) + has_number + is_spaced_alike >= 2


def _find_header(lines: Iterable[str], known: set[str]) -> tuple[str, int]:
    """The delimiter, and the position of the header among the lines."""
    filled = ((at, line) for at, line in enumerate(lines) if line.strip(_DELIMITERS + " "))
    sample = {at: line[: csv.field_size_limit()] for at, line in islice(filled, _LINES_SAMPLED)}
    for first in list(sample):  # a cell in quotes may hold line breaks
        if first in sample and sample[first].count('"') % 2 and _OPEN_QUOTE.search(sample[first]):
            later = [at for at in sample if at > first]
            last = next((at for at in later if sample[at].count('"') % 2), first)
            joined = [sample[first], *(sample.pop(at) for at in later if at <= last)]
            sample[first] = " ".join(joined)[: csv.field_size_limit()]

    def assess(delimiter: str) -> tuple[int, int, int]:
        """Known names in the best header, lines that the delimiter splits, header position."""
        rows = {i: _trimmed(next(_reader([line], delimiter))) for i, line in sample.items()}
        rows = {i: row for i, row in rows.items() if row}
        comments = {i for i, row in rows.items() if _is_comment(row, sample[i])}
        merit = {}
        for position, row in rows.items():
            names = len(known & {column_key(cell) for cell in row[:200]})
            # One known name proves nothing: a title may hold it, or the corner of a matrix.
            merit[position] = (names if names > 1 else 0, position not in comments, _filled(row))
        header = max(merit, key=merit.__getitem__, default=0)
        names = merit[header][0] if merit else 0
        if merit and not names:
            header = _first_full_row(rows, header, comments)
        # A row of numbers is no title, so it is never skipped.
        header = min([header, *(i for i in rows.keys() - comments if _is_mostly_numbers(rows[i]))])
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
    return numbers >= 2 and numbers > sum(map(bool, row[:200])) / 2


def _first_full_row(rows: dict[int, list[str]], fullest: int, comments: set[int]) -> int:
    """The header of a table with no known names, which a row with stray cells must not oust."""
    counts = sorted(_filled(row) for i, row in rows.items() if i >= fullest or _filled(row))
    typical = max(1, counts[len(counts) // 2])
    full = (i for i, row in rows.items() if _filled(row) >= typical and i not in comments)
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
    """Unlike the csv module, this quotes what would pass for a comment or a tag, or be split."""
    special = re.compile("^[#$]|[" + '";\t\r\n'.replace(delimiter, "") + "]")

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
