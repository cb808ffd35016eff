"""The cells of a large table as one string, since a string for each takes ten times the memory."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from operator import eq
from typing import Any

import numpy as np

BATCH = 2**16  # the cells that are strings at one time


def batches(cells: Iterable[str]) -> Iterator[list[str]]:
    rest = iter(cells)
    return iter(lambda: list(islice(rest, BATCH)), [])


def lines_of(text: str) -> Iterator[str]:
    start = 0
    while (end := text.find("\n", start + BATCH)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


class Rows:
    """Gathers rows, which may be short, and the line of each."""

    def __init__(self) -> None:
        self.lines = array("I")
        self._firsts = array("I", [0])  # by row, the place of its first cell
        self._starts = array("I", [0])  # by cell, the place of its first character
        self._texts: list[str] = []
        self._waiting: list[str] = []

    def add(self, row: Sequence[str], line: int = 0) -> None:
        self.lines.append(line)
        self._firsts.append(self._firsts[-1] + len(row))
        self._waiting += row
        if len(self._waiting) >= BATCH:
            self._pack()

    def _pack(self) -> None:
        ends = np.cumsum(list(map(len, self._waiting))) + self._starts[-1]
        self._starts.frombytes(ends.astype(np.uint32).tobytes())
        self._texts.append("".join(self._waiting))
        self._waiting = []

    def columns(self, width: int) -> list[Sequence[str]]:
        """Those of a small table are tuples, which are quicker."""
        self._pack()
        text, rows, self._texts = "".join(self._texts), range(len(self.lines)), []
        starts, firsts = (np.frombuffer(own, np.uint32) for own in (self._starts, self._firsts))
        columns = [_Column(text, starts, firsts, at, rows) for at in range(width)]
        return [tuple(own) if width * len(rows) <= 4 * BATCH else own for own in columns]


def packed(cells: Iterable[str]) -> Sequence[str]:
    """One column."""
    rows = Rows()
    for cell in cells:
        rows.add((cell,))
    return rows.columns(1)[0]


class _Column(Sequence[str]):
    def __init__(self, text: str, starts: Any, firsts: Any, at: int, rows: range) -> None:
        self._text, self._starts, self._firsts, self._at, self._rows = (
            text,
            starts,
            firsts,
            at,
            rows,
        )

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _Column(self._text, self._starts, self._firsts, self._at, self._rows[index])
        row = self._rows[index]
        cell = self._firsts.item(row) + self._at
        if cell >= self._firsts.item(row + 1):
            return ""
        return self._text[self._starts.item(cell) : self._starts.item(cell + 1)]

    def __iter__(self) -> Iterator[str]:
        size = BATCH // 16  # the columns of a wide table may all be in use at once
        parts = (self._rows[start : start + size] for start in range(0, len(self), size))
        return chain.from_iterable(map(self._cells, parts))

    def _cells(self, part: range) -> Iterable[str]:
        rows, text = np.arange(part.start, part.stop, part.step), self._text
        cell, end = self._firsts[rows] + self._at, self._firsts[rows + 1]
        if (cell >= end).all():
            return repeat("", len(rows))
        starts, stops = (self._starts[np.minimum(own, end)].data for own in (cell, cell + 1))
        return (text[start:stop] for start, stop in zip(starts, stops, strict=True))

    def __eq__(self, other: object) -> bool:
        is_alike = isinstance(other, Sequence) and len(other) == len(self)
        return other is self or (is_alike and all(map(eq, self, other)))  # type: ignore[call-overload]
