"""Which classes may take which links."""

from collections.abc import Sequence

import numpy as np

from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.model.arrays import Bools
from cndp_jax.model.uses import (
    CAR,
    CAR_WORDS,
    EVERY_USE,
    NO_PRIVATE_TRAFFIC,
    OTHER_USES,
    Groups,
    listed_uses,
    permits,
    use_key,
)


def uses_of(classes: Sequence[ClassEntry], use: str | None) -> list[str]:
    """By class. Without classes, the trips have that `use`, or else a car's."""
    return [each.use or each.name for each in classes] or [use or CAR]


def permitted(
    columns: Columns, classes: Sequence[ClassEntry], groups: Groups, may_ban_all: bool = False
) -> Bools:
    """[classes, rows]. Without classes, the trips are those of one.

    A column of uses that is wholly empty says nothing, unless the table `may_ban_all` its rows.
    """
    uses = uses_of(classes, columns.reading.settings.use)
    allowed = np.ones((len(uses), columns.table.row_count), bool)
    if "allowed_uses" in columns or (may_ban_all and columns.position("allowed_uses") is not None):
        allowed = _by_listed_uses(columns, uses, bool(classes), groups)
    if "drive_access" in columns:
        is_private = np.array([[use_key(use) not in NO_PRIVATE_TRAFFIC] for use in uses])
        allowed &= columns.flags("drive_access", blank=True) | ~is_private
    return allowed


def _by_listed_uses(columns: Columns, uses: list[str], has_classes: bool, groups: Groups) -> Bools:
    settings = columns.reading.settings
    cells, title = columns.cells("allowed_uses"), columns.title("allowed_uses")
    known = {*CAR_WORDS, *OTHER_USES, *EVERY_USE, *map(use_key, [*groups, *uses])}
    if column_key(title) == "tsysset":  # Visum closes a side by listing no one
        cells = [cell or "none" for cell in cells]
    elif _is_a_letter_a_mode(set(cells) - {""}, title, known):
        cells = [",".join(cell) for cell in cells]
        uses = uses if groups else [_letter_for(columns, cells, use) for use in uses]
    allowed = np.array([permits(cells, use, groups) for use in uses])
    is_listed = np.array([bool(cell) for cell in cells])
    words = sorted({word for cell in set(cells) for word in listed_uses(cell)})
    unknown = [word for word in words if use_key(word) not in known]
    for use, own in zip(uses, allowed, strict=True):
        if not unknown or (own & is_listed).any() or (settings.use == CAR and not has_classes):
            continue
        if has_classes or settings.use:
            columns.reading.warnings.append(
                f"{columns.table.name}: {title} never names the use {quote(use)}, which keeps to "
                f"the links that list none; set use to one of {listing(words)} if that is wrong"
            )
            continue
        own |= np.array([bool(set(listed_uses(cell)) & set(unknown)) for cell in cells])
        columns.reading.warnings.append(
            f"{columns.table.name}: {title} holds {listing(unknown)}, which are taken to allow "
            f'cars. Name the cars\' use, as in use = "{unknown[0]}"; use = "car" closes these links'
        )
    return allowed


def _is_a_letter_a_mode(cells: set[str], title: str, known: set[str]) -> bool:
    """As in AequilibraE and Emme. The whole column decides, so that `train` stays a word."""
    is_code = all(cell.isalpha() and len(set(cell)) == len(cell) for cell in cells)
    if not is_code or any(len(cell) > 1 and use_key(cell) in known for cell in cells):
        return False
    is_nested = any(set(one) < set(other) for one in cells for other in cells)
    return is_nested or column_key(title) == "modes"


def _letter_for(columns: Columns, cells: Sequence[str], use: str) -> str:
    """Only the model knows its letters: `a` is a car in one, and a footpath in another."""
    letters = {letter for cell in set(cells) for letter in listed_uses(cell)}
    if use_key(use) not in (CAR, "cars", "auto") or not (
        found := [x for x in "ca" if x in letters]
    ):
        return use
    if len(letters) > 1 and not all(found[0] in cell for cell in set(cells) - {""}):
        columns.reading.warnings.append(
            f"{columns.table.name}: {columns.title('allowed_uses')} has a letter a mode, of "
            f"{listing(sorted(letters))}, and {quote(found[0])} is taken for cars; "
            f'use = "{found[0]}" confirms this'
        )
    return found[0]
