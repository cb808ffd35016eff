"""Each link's delay function, its parameters, and the period that its capacity is for."""

from typing import Any

import numpy as np

from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.delays import DELAYS

_OTHER_NAMES = {"conic": "conical", "spiess": "conical", "akçelik": "akcelik"}
_TAPLITE_CODES = {"0": "bpr", "1": "conical"}
_LOOKALIKES = {"b": ("alpha", "coef"), "power": ("beta", "pow", "expon")}


def function_names(columns: Columns, is_closed: Bools) -> np.ndarray:
    """A key of DELAYS for each row."""
    usual, words = columns.reading.settings.vdf, columns.labels("vdf", required=False)
    title = columns.title("vdf")
    names = {"": usual, **{name: name for name in DELAYS}, **_OTHER_NAMES}
    names |= _TAPLITE_CODES if column_key(title) == "vdftype" else {}
    found = np.array([names.get(word.casefold(), "") for word in words], object)
    is_unknown, is_code = (found == "") & ~is_closed, np.array([word.isdigit() for word in words])
    advice = f"{columns.reading.settings.ignoring(title)} gives every link {usual}"
    codes = sorted(
        {word for word, doubted in zip(words, is_unknown & is_code, strict=True) if doubted}
    )
    columns.warn(
        is_unknown & is_code,
        f"{title} holds the unknown codes {listing(codes)}, which are read as {usual}. "
        f"Write one of {', '.join(DELAYS)} there; {advice}",
    )
    columns.refuse(
        is_unknown & ~is_code,
        lambda row: f"{title} is {quote(words[row])}, not one of {', '.join(DELAYS)}; {advice}",
    )
    return np.where(is_closed, "bpr", np.where(found == "", usual, found))


def bpr_parameter(columns: Columns, role: str, kind: str, needed: Bools) -> Floats:
    """`b` or `power`, or in its place `vdf_alpha` or `vdf_beta`."""
    other, usual = {"b": ("vdf_alpha", 0.15), "power": ("vdf_beta", 4.0)}[role]
    roles = [name for name in (other, role) if name in columns]
    roles.sort(key=lambda name: name not in columns.chosen)
    if not roles:
        if needed.any():
            _note_absence(columns, role, usual)
        return np.full(columns.table.row_count, usual)
    may_be_empty = kind == "gmns" or len(roles) > 1 or "vdf" in columns
    values = columns.numbers(roles[0], needed=needed & (not may_be_empty))
    for name in roles[1:]:
        values = np.where(np.isnan(values), columns.given_numbers(name), values)
    if may_be_empty:
        columns.refuse_unmatched(roles[0], np.isnan(values) & needed)
        columns.warn(
            np.isnan(values) & needed, f"{columns.title(roles[0])} is empty; {usual:g} is used"
        )
    return np.where(np.isnan(values) & (may_be_empty | ~needed), usual, values)


def _note_absence(columns: Columns, role: str, usual: float) -> None:
    message = f"{columns.table.name}: no {role} column, so {role} is {usual:g} on every link"
    lookalikes = [
        name
        for name in columns.passed_over()
        if any(part in column_key(name) for part in _LOOKALIKES[role])
        and column_key(name) not in ("alpha", "beta", "vdfalpha", "vdfbeta")
    ]
    if lookalikes:
        hint = columns.choice_hint(role, lookalikes[0])
        columns.reading.warnings.append(
            f"{message}; if it is {listing(lookalikes)}, rename it{hint}"
        )
    else:
        columns.reading.notes.append(message)


def warn_if_swapped(columns: Columns, b: Floats, power: Floats, is_bpr: Bools) -> None:
    roles = [name for name in ("b", "power", "vdf_alpha", "vdf_beta") if name in columns.used][-2:]
    if len(roles) == 2 and columns.setting and not set(roles) & set(columns.chosen):
        first, second = map(columns.title, roles)
        columns.warn(
            is_bpr & (b > 1) & (power > 0) & (power < 1),
            f"{first} is above 1 and {second} below 1; are they "
            "swapped? They are read as labelled, "
            f"which {columns.choice(**dict(zip(roles, (first, second), strict=True)))} confirms",
        )


def other_functions(
    columns: Columns, names: np.ndarray, b: Floats, power: Floats
) -> dict[str, Any]:
    """Network's `vdf_alpha` and `vdf_beta`, where the function is not BPR."""
    alpha, beta = np.zeros((2, len(names)))
    for name in sorted(set(names) - {"bpr"}):
        own, function = names == name, DELAYS[name]
        roles = ("conic_a", "conic_b") if name == "conical" and "conic_a" in columns else ()
        given = [columns.given_numbers(role) for role in roles or ("vdf_alpha", "vdf_beta")]
        first, second = (b, power) if name == "bpr2" else function.completed(*given)
        alpha[own], beta[own] = first[own], second[own]
        columns.refuse(own & ~function.accepts(first, second), f"{name} needs {function.rule}")
    return {"vdf_alpha": alpha, "vdf_beta": beta}


def capacity_scale(columns: Columns, hours: float | None) -> Floats:
    """The user's, or else the period's hours times each link's peak load factor."""
    name, given = columns.table.name, columns.reading.settings.capacity_scale
    if given is not None:
        if "load_factor" in columns or hours not in (None, 1):
            columns.texts("load_factor")
            columns.reading.notes.append(
                f"{name}: capacity_scale stands for the files' period and peak load factors"
            )
        return np.full(columns.table.row_count, float(given))
    factor = columns.numbers("load_factor", blank=1.0)
    columns.warn(factor == 0, f"{columns.title('load_factor')} is 0, and is read as 1")
    if "load_factor" in columns or hours not in (None, 1):
        columns.reading.notes.append(
            f"{name}: capacities are multiplied by the period's {hours or 1:g} h"
            + f", and by {columns.title('load_factor')}" * ("load_factor" in columns)
        )
    return (hours or 1) * np.where(factor > 0, factor, 1)
