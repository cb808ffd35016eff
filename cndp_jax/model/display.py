"""Short views of objects that hold long arrays: in a line, and in a notebook."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

ROWS_SHOWN = 10
LONGEST_TEXT = 60


class Displayed:
    """A dataclass that inherits this needs `repr=False`."""

    def _facts(self) -> dict[str, Any]:
        raise NotImplementedError

    def _warnings(self) -> Iterable[str]:
        return ()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        """A table's columns, and its rows in the order of their interest."""
        return {}, ()

    def __repr__(self) -> str:
        facts = (f"{name}={_text(value, repr)}" for name, value in self._facts().items())
        return f"{type(self).__name__}({', '.join(facts)})"

    def _repr_html_(self) -> str:
        def row(cells: Iterable[Any], tag: str = "td") -> str:
            return f"<tr>{''.join(f'<{tag}>{escape(_text(c, str))}</{tag}>' for c in cells)}</tr>"

        parts = [f"<p><b>{type(self).__name__}</b></p>"]
        parts += [f'<p role="alert"><b>Warning:</b> {escape(w)}</p>' for w in self._warnings()]
        parts += ["<table>", *map(row, self._facts().items()), "</table>"]
        columns, order = self._leading_rows()
        if rows := list(order):
            shown = (row(own[at] for own in columns.values()) for at in rows[:ROWS_SHOWN])
            parts += ["<table>", row(columns, "th"), *shown, "</table>"]
            parts += [f"<p>{ROWS_SHOWN} of {len(rows):,} rows</p>"] * (len(rows) > ROWS_SHOWN)
        return f"<div>{''.join(parts)}</div>"


def _text(value: Any, spell: Any) -> str:
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return f"{value:.1e}" if 0 < abs(value) < 1e-4 else f"{value:.8g}"
    is_long = isinstance(value, str) and len(value) > LONGEST_TEXT
    return spell(value[:LONGEST_TEXT] + "..." if is_long else value)
