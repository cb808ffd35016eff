"""A table of text cells that knows where each row came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cndp_jax.formats.tables.numerals import (
    proven_marks,
)


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    header: Sequence[str]
    cells: Sequence[Sequence[str]]  # [columns][rows], stripped
    lines: Sequence[int] | None = None  # [rows]; a data frame has none
    header_line: int | None = None
    delimiter: str | None = None  # None for TNTP and data frames
    metadata: Mapping[str, str] = field(default_factory=dict)  # TNTP's tags
    # By column, the rows that a lookup left empty: its name, and their keys.
    unmatched: Mapping[int, Mapping[int, tuple[str, str]]] = field(default_factory=dict)
    looked_up: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by column and row
    doubts: Sequence[str] = ()  # warnings about how its text was split

    @property
    def row_count(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    def where(self, row: int) -> str:
        if self.lines is None:
            return f"{self.name}, row {row + 1}"
        return f"{self.name}:{self.lines[row]}"

    @property
    def where_header(self) -> str:
        return f"{self.name}:{self.header_line}" if self.header_line else self.name

    @cached_property
    def proven_marks(self) -> set[str]:
        return proven_marks(self.cells)

    def decimal_mark(self, setting: str | None) -> str | None:
        """The mark that settles cells such as 1.234; None when nothing tells."""
        if self.proven_marks == {"."}:
            return "."
        if self.delimiter is None and "," not in self.proven_marks:
            return "."
        if self.proven_marks == {","} and self.delimiter != ",":
            return ","
        if setting is None and self.delimiter == "," and "." in self.proven_marks:
            return "."
        return setting
