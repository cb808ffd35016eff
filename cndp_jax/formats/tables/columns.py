"""A table's columns by role, as labels, flags and numbers."""

import json
import math
from collections.abc import Callable, Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.headers import ELSE, Roles, column_key
from cndp_jax.formats.tables.log import ReadingLog
from cndp_jax.formats.tables.numerals import (
    TwoReadingsError,
    has_thousands_mark,
    parse_number,
)
from cndp_jax.formats.tables.packed import BATCH, Rows, batches
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import counted, listing, quote, suggestion
from cndp_jax.model.arrays import Bools, Floats, describe_faults
from cndp_jax.model.labels import normal_label
from cndp_jax.ranges import at_most, largest_cell

MISSING = frozenset({"", "na", "n/a", "#n/a", "null", "none", "-"})
_NEVER_SPARSE = "cost", "length"
_DERIVED = ("free_flow_time",)  # an empty one is worked out from other columns
_TRUTH = dict.fromkeys(("true", "t", "yes", "y", "1"), True)
_TRUTH |= dict.fromkeys(("false", "f", "no", "n", "0"), False)


class Columns:
    """A table's columns by role. A bad cell adds a fault to the reading and reads as NaN."""

    def __init__(
        self,
        table: Table,
        reading: ReadingLog,
        roles: Roles,
        setting: str | None = None,
        *,
        only: Container[str] | None = None,
        rename: Callable[[str], str] = str,
    ) -> None:
        """In `setting` the user may choose the columns; `only` some of those choices may apply."""
        self.table = table
        self.reading = reading
        self.roles = roles
        self.setting = setting
        self.is_idle = np.zeros(table.row_count, bool)  # rows whose bad cells count as empty
        chosen: Mapping[str, Any] = (setting and getattr(reading.settings, setting)) or {}
        ignored = {column_key(name) for name in reading.settings.ignored} if roles else ()
        self._keys = [key * (key not in ignored) for key in map(column_key, table.header)]
        self.chosen = {
            role: self._chosen_position(role, rename(name if isinstance(name, str) else name[0]))
            for role, name in chosen.items()
            if only is None or role in only
        }
        self._choices = chosen
        self.used: dict[str, int] = {}
        self.doubted: set[str] = set()  # the titles of unread columns that a warning has named

    def choose(self, role: str, name: str, setting: str) -> None:
        """Add a role, whose column another setting names."""
        self.roles = {**self.roles, role: ()}
        self.chosen[role] = self._chosen_position(role, name, setting)

    def _chosen_position(self, role: str, name: str, setting: str | None = None) -> int:
        header, cells = self.table.header, self.table.cells
        positions = [i for i, other in enumerate(header) if other == name] or [
            i for i, key in enumerate(self._keys) if key and key == column_key(name)
        ]
        setting = setting or self.setting
        chosen = f"{self.table.where_header}: {setting} names {quote(name)} for {role}, but"
        if not positions:
            raise InputError(f"{chosen} no columns have that name{suggestion(name, header)}")
        if any(cells[i] != cells[positions[0]] for i in positions):
            raise InputError(f"{chosen} {len(positions)} columns have it; rename all but one")
        return positions[0]

    def _matches(self, role: str) -> list[int]:
        if role in self.chosen:
            return [self.chosen[role]]
        names, empty = self.roles.get(role, ()), list[int]()
        for tier in (names[: names.index(ELSE)], names) if ELSE in names else (names,):
            keys = {column_key(name) for name in tier} - {""}
            found = [i for i, key in enumerate(self._keys) if key in keys]
            found = [i for i in found if i not in self.chosen.values()]
            if filled := [i for i in found if any(self.table.cells[i])]:
                return filled
            empty = empty or found
        return empty

    def position(self, role: str) -> int | None:
        found, cells = self._matches(role), self.table.cells
        if any(cells[i] != cells[found[0]] for i in found[1:]):
            names = [self.table.header[i] for i in found]
            hint = self.choice_hint(role, names[0]) if names.count(names[0]) == 1 else ""
            raise InputError(
                f"{self.table.where_header}: each of {listing(names)} could be the {role} column; "
                f"remove or rename all but one{hint}"
            )
        return found[0] if found else None

    def choice(self, **names: str | list[str]) -> str:
        """The setting, as it is typed, with these columns chosen too."""
        chosen = {**self._choices, **names}
        pairs = (
            f"{role} = {json.dumps(name, ensure_ascii=False)}" for role, name in chosen.items()
        )
        return f"{self.setting} = {{ {', '.join(pairs)} }}"

    def choice_hint(self, role: str, name: str = "...") -> str:
        return f", or set {self.choice(**{role: name})}" if self.setting else ""

    def __contains__(self, role: str) -> bool:
        """Whether the column is there and holds anything."""
        return any(any(self.table.cells[i]) for i in self._matches(role))

    def require(self, *roles: str) -> None:
        missing = [
            f"{self.table.where_header}: no {role} column among {listing(self.table.header)}; "
            f"call one {self.roles[role][0]!r}{self.choice_hint(role)}"
            for role in roles
            if self.position(role) is None
        ]
        if missing:
            raise InputError(*missing)

    def cells(self, role: str) -> Sequence[str]:
        position = self.position(role) if role in self.roles else None
        if position is None:
            return [""] * self.table.row_count
        self.used[role] = position
        return self.table.cells[position]

    def texts(self, role: str) -> Sequence[str]:
        """Of a column that only describes, so that the first of several will do."""
        if role not in self:
            return [""] * self.table.row_count
        self.used[role] = self._matches(role)[0]
        return self.table.cells[self.used[role]]

    def title(self, role: str) -> str:
        return self.table.header[self.used[role]] if role in self.used else role

    def refuse(self, is_bad: Bools, cause: str | Callable[[int], str]) -> None:
        """The `cause` is the same for all the bad rows, or else a function of the row."""
        self.reading.faults += describe_faults(
            is_bad,
            lambda row: f"{self.table.where(row)}: {cause(row) if callable(cause) else cause}",
        )

    def refuse_rows(self, causes: Mapping[int, str]) -> None:
        self.refuse(np.isin(np.arange(self.table.row_count), list(causes)), causes.__getitem__)

    def warn(self, applies: Bools, what: str) -> None:
        """One warning for all the rows that it applies to."""
        if count := int(np.count_nonzero(applies)):
            others = f" (and {count - 1:,} more like it)" if count > 1 else ""
            where = self.table.where(int(np.argmax(applies)))
            self.reading.warnings.append(f"{where}{others}: {what}")

    def labels(self, role: str, *, required: bool = True) -> list[str]:
        cells = self.cells(role)
        normal = {cell: normal_label(cell) for cell in set(cells)}
        labels = [normal[cell] for cell in cells]
        if required and "" in normal.values():
            self.refuse(np.array([not label for label in labels]), f"{self.title(role)} is empty")
        return labels

    def flags(self, role: str, *, blank: bool) -> Bools:
        truth = _TRUTH | {"": blank}
        words = [label.casefold() for label in self.labels(role, required=False)]
        self.refuse(
            np.array([word not in truth for word in words]),
            lambda row: f"{self.title(role)} is {quote(words[row])}; it must be true or false",
        )
        return np.array([truth.get(word, blank) for word in words], dtype=bool)

    def numbers(
        self,
        role: str,
        *,
        blank: float | None = None,
        needed: Bools | bool = True,
        signed: bool = False,
        infinite: bool = False,
    ) -> Floats:
        """An empty cell reads as `blank`. In the `needed` rows, it is a fault without that, and
        may earn a warning with it.
        """
        cells = self.cells(role)
        values, complaints = self.parse(cells)
        is_blank = np.zeros(len(cells), dtype=bool)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            is_blank[row] = cells[row].casefold() in MISSING
        in_range = (abs(values) <= largest_cell(role)) | (infinite & (values == math.inf))
        in_range &= signed | (values >= 0)
        wanted = (
            " and ".join(["finite"] * (not infinite) + ["at least 0"] * (not signed)) or "a number"
        )

        def cause(row: int) -> str:
            source = self.table.looked_up.get((self.used.get(role, -1), row))
            title = f"{self.title(role)}, from {source}," if source else self.title(role)
            if not cells[row]:
                return f"{title} is empty"
            is_vast = largest_cell(role) < abs(values[row]) < math.inf
            limit = f"its size must be {at_most(role)}" + ", or inf" * infinite
            complaint = complaints.get(row, limit if is_vast else f"it must be {wanted}")
            return f"{title} is {quote(cells[row])}; {complaint}"

        is_blank |= self.is_idle & ~in_range
        is_wanted = is_blank & needed & (blank is None) & ~self.is_idle
        self.refuse(
            (is_wanted & ~self.refuse_unmatched(role, is_wanted)) | ~(is_blank | in_range), cause
        )
        if blank is not None and is_blank.any():
            is_bare = np.fromiter((cell in ("", "-") for cell in cells), bool, len(cells))
            self.warn(
                is_blank & ~self.is_idle & ~is_bare,
                f"{self.title(role)} is marked as missing, and read as {blank:g}",
            )
            if blank == 0 and role not in _DERIVED:
                counts = needed & ~self.is_idle
                self._doubt_gaps(role, is_bare & counts, in_range & (values != 0) & counts)
        values[~in_range] = math.nan
        values[is_blank] = math.nan if blank is None else blank
        return values

    def _doubt_gaps(self, role: str, is_gap: Bools, has_value: Bools) -> None:
        """A column that is mostly empty, as tolls often are, is taken to leave its zeros out."""
        is_gap[list(self.table.unmatched.get(self.used.get(role, -1), ()))] = False  # told apart
        if not (is_gap.any() and has_value.any()):
            return
        what = f"{self.title(role)} is empty, and read as 0, though other rows have a value"
        if role in _NEVER_SPARSE or has_value.sum() >= is_gap.sum():
            self.warn(is_gap, f"{what}; write 0 to confirm it")
        else:
            self.reading.notes.append(f"{self.table.name}: on {is_gap.sum():,} rows, {what}")

    def given_numbers(self, role: str, *, signed: bool = False) -> Floats:
        """NaN where a cell is empty."""
        return self.numbers(role, needed=False, signed=signed)

    def refuse_unmatched(self, role: str, is_wanted: Bools) -> Bools:
        """One fault for the rows that want a value which a lookup lacks; and which those are."""
        unmatched = self.table.unmatched.get(self.used.get(role, -1), {})
        if rows := [row for row in unmatched if is_wanted[row]]:
            lookup, keys = (
                unmatched[rows[0]][0],
                list(dict.fromkeys(unmatched[row][1] for row in rows)),
            )
            self.reading.faults.append(
                f"{self.table.where(rows[0])}: {self.title(role)} is needed on "
                f"{counted(len(rows), 'link')}, "
                f"but {lookup} {listing(keys, 30)}"
            )
        return np.isin(np.arange(len(is_wanted)), rows)

    def parse(self, cells: Sequence[str]) -> tuple[Floats, dict[int, str]]:
        """The numbers, and what is wrong with each cell that holds none."""
        table = self.table
        decimal = table.decimal_mark(self.reading.settings.decimal)
        plain_points = decimal == "." or (
            decimal is None and table.delimiter == "," and not table.proven_marks
        )
        values, unread = np.full(len(cells), math.nan), list[range]()
        for start, batch in zip(range(0, len(cells), BATCH), batches(cells), strict=True):
            with suppress(ValueError):
                if plain_points or "." not in "".join(batch):
                    values[start : start + BATCH] = np.array(batch, dtype=float)
                    continue
            unread.append(range(start, start + len(batch)))
        complaints = {}
        grouped = []
        for row, cell in chain.from_iterable(
            enumerate(cells[rows.start : rows.stop], rows.start) for rows in unread
        ):
            try:
                if cell:
                    mark = "." if plain_points and "," not in cell else decimal
                    values[row] = parse_number(cell, mark)
                    if mark and has_thousands_mark(cell, mark):
                        grouped.append(row)
            except TwoReadingsError:
                complaints[row] = (
                    "that may be a decimal mark or a thousands separator: "
                    'set decimal = "." or ",", or write the number without a separator'
                )
            except ValueError:
                complaints[row] = "it must be a number"
        if grouped and self.reading.settings.decimal is None:
            self.reading.warnings.append(
                f"{table.where(grouped[0])}: {quote(cells[grouped[0]])} is read as "
                f"{values[grouped[0]]:g}, going by the other numbers; "
                f'decimal = "{decimal}" confirms this'
            )
        return values, complaints

    def holds_no_number(self, position: int) -> bool:
        return not any(cell[:1].isdigit() for cell in self.table.cells[position]) and bool(
            np.isnan(self.parse(self.table.cells[position])[0]).all()
        )

    def note_use(self, kind: str) -> None:
        """Record which columns were read, and how."""
        header = self.table.header
        used = ", ".join(
            role if column_key(header[i]) == column_key(role) else f"{role} = {quote(header[i])}"
            for role, i in sorted(self.used.items(), key=lambda item: item[1])
        )
        note = f"{self.table.name}: {kind}, with columns {used}"
        if unused := self.unused():
            note += f"; not used: {listing(unused)}"
            self.reading.unused.append(f"{listing(unused, 8)} of {Path(self.table.name).name}")
        if self.table.decimal_mark(self.reading.settings.decimal) == ",":
            note += "; decimal commas"
        self.reading.notes.append(note)

    def unused(self) -> list[str]:
        used = set(self.used.values())
        table = self.table
        return [
            name for i, name in enumerate(table.header) if i not in used and any(table.cells[i])
        ]

    def passed_over(self) -> dict[str, Sequence[str]]:
        """The cells of the columns that were neither read nor ignored on purpose, by name."""
        listed = enumerate(zip(self.table.header, self.table.cells, strict=True))
        return dict(pair for i, pair in listed if self._keys[i] and i not in self.used.values())


def number_grid(
    table: Table,
    reading: ReadingLog,
    title: str,
    *,
    blank: float | None = None,
    signed: bool = False,
    needed: Bools | bool = True,
) -> Floats:
    """All cells as numbers [rows, columns], read as one column so that faults share one cap."""
    width, rows = len(table.cells), Rows()
    for line, row in zip(
        table.lines or range(1, table.row_count + 1), zip(*table.cells, strict=True), strict=True
    ):
        for cell in row:
            rows.add((cell,), line)
    flat = replace(table, header=[title], cells=rows.columns(1), lines=rows.lines)
    columns = Columns(flat, reading, {title: (title,)})
    values = columns.numbers(title, blank=blank, signed=signed, needed=needed)
    return values.reshape(table.row_count, width)
