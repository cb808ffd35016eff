"""A data frame, or a mapping of columns, to a table. pandas is never imported."""

from collections.abc import Mapping
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.limits import check_limit
from cndp_jax.formats.tables.numerals import unambiguous
from cndp_jax.formats.tables.packed import packed
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.labels import normal_label


def frame_table(frame: Any, name: str, row_limit: int) -> Table:
    try:
        columns = _columns(frame)
        lengths = {len(values) for _, values in columns}
    except (TypeError, AttributeError, KeyError, ValueError):
        raise InputError(
            f"{name} must be a path, a data frame or a mapping of columns, "
            f"not this {type(frame).__name__}"
        ) from None
    if len(lengths) > 1:
        raise InputError(f"{name}: the columns differ in length")
    if not any(lengths):
        raise InputError(f"{name}: there are no rows")
    check_limit(name, max(lengths), row_limit, "rows")
    cells = [packed(map(_cell, values)) for _, values in columns]
    return Table(name, [str(title).strip() for title, _ in columns], cells)


def _columns(frame: Any) -> list[tuple[Any, Any]]:
    if isinstance(frame, Mapping):
        if any(isinstance(values, str | Mapping) for values in frame.values()):
            raise TypeError
        return list(frame.items())
    if not hasattr(frame, "index"):
        return [(title, frame[title]) for title in frame.columns]
    columns = list(frame.items())
    titles = [title for title, _ in columns]
    index = frame.index
    is_matrix = len(index) == len(titles) and _labels(index) == _labels(titles)
    levels = [
        (title or "", index.get_level_values(level))
        for level, title in enumerate(index.names)
        if is_matrix or (title is not None and title not in titles)
    ]
    return levels + columns


def _labels(values: Any) -> set[str]:
    return {normal_label(value) for value in values}


def _cell(value: object) -> str:
    text = str(value).strip()
    if not isinstance(value, str):
        text = unambiguous(text)
    is_missing = not isinstance(value, str) and text in ("nan", "None", "<NA>", "NaT")
    return "" if is_missing else text
