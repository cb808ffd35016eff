"""The links' lines, from WKT."""

import re
from collections.abc import Mapping

import numpy as np

from cndp_jax.formats.problem.sides import FLIPPED
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.shapes import Shapes

_LINE = re.compile(
    r"(?:SRID=\d+;)?\s*(?:MULTI)?LINESTRING[ ZM]*\((.*)\)", re.IGNORECASE | re.DOTALL
)
_NO_LINE = np.zeros((0, 2))


def read_lines(columns: Columns, shared: Mapping[str, str]) -> list[Floats] | None:
    """By row, from its first node to its second as far as the table tells."""
    ids = (
        columns.labels("geometry_id", required=False) if shared else [""] * columns.table.row_count
    )
    texts = [
        own or shared.get(key, "") for own, key in zip(columns.texts("geometry"), ids, strict=True)
    ]
    if not any(texts):
        return None
    lines = [_parsed(text) for text in texts]
    columns.warn(
        np.array([bool(text) and not len(line) for text, line in zip(texts, lines, strict=True)]),
        "the geometry is not a line in WKT, so the link is drawn straight",
    )
    flags = zip(columns.texts(FLIPPED), columns.texts("dir_flag"), strict=True)
    steps = (-1 if (flipped == "1") != (flag == "-1") else 1 for flipped, flag in flags)
    return [line[::step] for line, step in zip(lines, steps, strict=True)]


def _parsed(text: str) -> Floats:
    found = _LINE.fullmatch(text)
    try:
        texts = re.split(r"\)\s*,\s*\(", found[1]) if found else []
        points = (re.sub(r"[()]", " ", each).split(",") for each in texts)
        parts = [np.array([point.split()[:2] for point in each], float) for each in points]
    except ValueError:
        return _NO_LINE
    is_sound = all(x.shape[1:] == (2,) and len(x) > 1 and np.isfinite(x).all() for x in parts)
    return _chained(parts) if parts and is_sound else _NO_LINE


def _chained(parts: list[Floats]) -> Floats:
    """They may come in any order and direction. The nearest joins either end of the line next."""
    line, rest = parts[0], parts[1:]
    while rest:
        ends = np.array([part[[0, -1]] for part in rest])
        apart = np.linalg.norm(ends[:, :, None] - line[[-1, 0]], axis=-1)
        at, own_end, is_before = np.unravel_index(apart.argmin(), apart.shape)
        part = rest.pop(at)[:: -1 if own_end != is_before else 1]
        line = np.vstack([part, line] if is_before else [line, part])
    return line


def placed(
    lines: list[Floats] | None, tail: Ints, head: Ints, coordinates: Floats | None
) -> tuple[Shapes | None, Floats | None]:
    """The shapes, turned to start at their tails; and the nodes, at their ends if not known."""
    drawn = [link for link, line in enumerate(lines or ()) if len(line)]
    if not (lines and drawn):
        return None, coordinates
    first, last = (np.array([lines[link][end] for link in drawn]) for end in (0, -1))
    if coordinates is None:
        coordinates = np.full((max(tail.max(), head.max()) + 1, 2), np.nan)
        coordinates[head[drawn]], coordinates[tail[drawn]] = last, first
    start, end = coordinates[tail[drawn]], coordinates[head[drawn]]

    def apart(left: Floats, right: Floats) -> Floats:
        return np.hypot(*(left - right).T)

    as_given, turned = (
        apart(first, start) + apart(last, end),
        apart(last, start) + apart(first, end),
    )
    misses = np.fmin(as_given, turned) > 10 * np.nanmax(apart(start, end), initial=0)
    if misses.mean() > 0.5:
        return None, coordinates  # they are in another coordinate system than the nodes
    flipped = set(np.array(drawn)[turned < as_given].tolist())
    return Shapes.of(
        [line[:: -1 if at in flipped else 1] for at, line in enumerate(lines)]
    ), coordinates
