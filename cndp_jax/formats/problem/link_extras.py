"""What a link table says besides its times: connectors, traffic counts and each class's tolls."""

import re
from collections.abc import Sequence

import numpy as np

from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.tables.columns import MISSING, Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import counted, listing, quote, suggestion
from cndp_jax.model.arrays import Bools, Floats, describe_faults
from cndp_jax.model.labels import normal_label

_SHORT_NAMES = {"truck": {"trk", "hgv"}, "car": {"auto", "sov"}}


def connectors(columns: Columns) -> Bools:
    """By their type: those that the user lists, or else those that are called so."""
    listed = columns.reading.settings.connectors
    types = [normal_label(cell).casefold() for cell in columns.texts("type")]
    if listed is None:
        # A freeway connector is a ramp.
        pattern = r"(centroid|zone|zonal|external\w*)(connector|connection)?s?|connectors?"
        wanted = {own for own in set(types) if re.fullmatch(pattern, column_key(own))}
    elif listed == "none":
        wanted = set()
    else:
        columns.require("type")
        wanted = {normal_label(own).casefold() for own in np.atleast_1d(listed).tolist()}
        if absent := sorted(wanted - set(types)):
            columns.reading.warnings.append(
                f"{columns.table.name}: connectors lists {listing(absent)}, but no link has that "
                f"{columns.title('type')}{suggestion(absent[0], set(types))}"
            )
    if (found := np.array([own in wanted for own in types])).any():
        columns.reading.notes.append(
            f"{columns.table.name}: {counted(int(found.sum()), 'row')} are connectors, by their "
            f"{columns.title('type')}; those with no capacity are never congested"
        )
    return found


def counts(columns: Columns) -> tuple[dict[str, Floats], list[str]]:
    """`count` and `count_error` if there are any, with NaN for none; and their faults.

    Only a calibration depends on them, so anything else leaves a bad one out with a warning.
    """
    found, faults = {}, list[str]()
    for role in filter(columns.__contains__, ("count", "count_error")):
        cells = columns.texts(role)
        values, _ = columns.parse(cells)
        is_good = np.isfinite(values) & (values >= 0)
        is_bad = ~is_good & np.array([cell.casefold() not in MISSING for cell in cells])
        title, wanted = columns.title(role), "plain number of at least 0"
        columns.warn(is_bad, f"{title} is no {wanted}, so it is left out")
        faults += describe_faults(
            is_bad,
            lambda row, title=title, cells=cells, wanted=wanted: (  # type: ignore[misc]
                f"{columns.table.where(row)}: {title} is {quote(cells[row])}; "
                f"it must be a {wanted}, or empty"
            ),
        )
        found[role] = np.where(is_good, values, np.nan)
    if "count" in found and (is_zero := found["count"] == 0).sum() > (found["count"] > 0).sum():
        found["count"][is_zero] = np.nan
        columns.reading.notes.append(
            f"{columns.table.name}: {columns.title('count')} is mostly 0, which is read as no count"
        )
    return {role: own for role, own in found.items() if not np.isnan(own).all()}, faults


def _toll_role(columns: Columns, entry: ClassEntry) -> str | None:
    """Under which the class's own tolls can now be read, if it has a column of them.

    Unless it names one, that is the links' toll column with one word changed to the class's name.
    """
    names = {name.casefold() for name in (entry.name, entry.use) if name}
    names |= {short for name in names for short in _SHORT_NAMES.get(name, ())}
    shared = _words(columns.title("toll")) if "toll" in columns.used else set()
    own = [
        title
        for title in columns.passed_over()
        if "toll" in _words(title) and _words(title) & names
    ]
    twins = [
        t for t in own if shared and not (_words(t) - shared - names or len(shared - _words(t)) > 1)
    ]
    if not (title := entry.toll_column or (twins[0] if len(twins) == 1 else None)):
        if own and not shared & names:
            columns.doubted.update(own)
            columns.reading.warnings.append(
                f"{columns.table.name}: {quote(own[0])} may hold the tolls of class {entry.name}, "
                f'and is not read; toll_column = "{own[0]}" in that class reads it, and '
                f"{columns.reading.settings.ignoring(*own)} confirms that it plays no part"
            )
        return None
    columns.choose(role := f"toll of {entry.name}", title, "toll_column")
    return role


def _words(title: str) -> set[str]:
    return {
        word.casefold() for word in re.findall(r"[A-Z]?[a-z]+\d*|[A-Z]+(?![a-z])\d*|\d+", title)
    }


def class_tolls(columns: Columns, classes: Sequence[ClassEntry]) -> list[Floats | None]:
    roles = [_toll_role(columns, each) for each in classes]
    return [columns.numbers(role, blank=0.0) if role else None for role in roles]
