"""Numbers as people write them: either decimal mark, with or without thousands separators."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from cndp_jax.formats.tables.packed import batches

_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 may be 1234
_MONEY = re.compile(r"(?=.*[$£€¥])(?P<sign>[$£€¥]?)\s*(?P<amount>\d.*?)\s*[$£€¥]?")


def _numeral(mark: str, separators: str) -> str:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{separators} '\u2019\u00a0\u202f\u2009]\d{{3}})+|\d*)"
    return rf"[+-]?{whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"


_NUMERALS = {".": re.compile(_numeral(".", ",")), ",": re.compile(_numeral(",", "."))}
_PROOFS = {
    mark: re.compile(
        rf"^(?!{_TWO_READINGS.pattern}$)(?=.*[{mark}]\d){numeral.pattern}$", re.MULTILINE
    )
    for mark, numeral in _NUMERALS.items()
}


class TwoReadingsError(ValueError):
    """The mark in a number may be a decimal mark or a thousands separator."""


def proven_marks(columns: Iterable[Sequence[str]]) -> set[str]:
    """The marks that some cell shows to be decimal marks, as 0,5 and 1.25 do."""
    marks: set[str] = set()
    for cells in chain.from_iterable(map(batches, columns)):
        text = "\n".join(cells)
        marks |= {m for m in {".", ","} - marks if m in text and _PROOFS[m].search(text)}
    return marks


def has_thousands_mark(cell: str, decimal: str) -> bool:
    """Whether `decimal` alone makes a cell such as 1.234 a number in the thousands."""
    return decimal not in cell and _TWO_READINGS.fullmatch(cell) is not None


def parse_number(cell: str, decimal: str | None) -> float:
    """`decimal` settles only the cells that can be read in two ways."""
    cell = cell.replace("\u2212", "-")
    if money := _MONEY.fullmatch(cell):
        # Dollars and pounds are written with a decimal point, wherever the file is from.
        cell, decimal = money["amount"], "." if money["sign"] in ("$", "£") else decimal
    marks = ".,"
    if _TWO_READINGS.fullmatch(cell):
        if decimal is None:
            raise TwoReadingsError
        marks = decimal
    for mark in marks:
        if _NUMERALS[mark].fullmatch(cell):
            return float(re.sub(rf"[^\d{mark}eE+-]", "", cell).replace(mark, "."))
    return float(cell)  # inf and nan


def format_number(value: float, decimal: str = ".") -> str:
    """Text that reads back as exactly `value`, whatever decimal mark the reader expects."""
    return unambiguous(repr(float(value)).removesuffix(".0")).replace(".", decimal)


def unambiguous(number: str) -> str:
    """A typed number's text, which nobody may take for thousands."""
    return number + "0" if _TWO_READINGS.fullmatch(number) else number
