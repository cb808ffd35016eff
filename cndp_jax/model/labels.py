"""The ids of nodes and links, and their positions."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Ints, describe_faults

# Not 1.000, which may be a thousand.
_WHOLE_NUMBER = re.compile(r"(?![1-9]\d{0,2}[.,]000$)(-?\d+)[.,]0+")
_INNER_GUARD = re.compile(r"""(?<=[;,\t\r\n])'(?=[ "]*[=+@-])""")

REVERSE_SUFFIX = ":reverse"  # of the id of a two-way road's second side


def normal_label(value: object) -> str:
    """The id that a value stands for, so that 7, 7.0 and " 7" name the same node."""
    label = unicodedata.normalize("NFC", str(value)).strip()
    if label.startswith(("'=", "'+", "'-", "'@")):  # guarded from a spreadsheet's formulas
        label = label[1:]
    if "'" in label:
        label = _INNER_GUARD.sub("", label)
    whole = _WHOLE_NUMBER.fullmatch(label)
    return whole[1] if whole else label


def label_order(label: str) -> tuple[int, str]:
    """A key that sorts whole numbers by their value."""
    return len(label), label


def number_nodes(tails: Sequence[str], heads: Sequence[str]) -> tuple[tuple[str, ...], Ints, Ints]:
    """The distinct labels, numbers in numeric order, and the positions of both ends among them."""
    labels = tuple(sorted({*tails, *heads}, key=label_order))
    position = {label: i for i, label in enumerate(labels)}
    tail, head = (np.array([position[end] for end in ends], np.int64) for ends in (tails, heads))
    return labels, tail, head


def as_labels(name: str, values: Any) -> list[str]:
    array = np.atleast_1d(np.asarray(values, dtype=object))
    if array.ndim != 1:
        raise InputError(f"{name} must be a flat list, but has shape {array.shape}")
    if faults := describe_faults(
        np.array([not _is_label(value) for value in array], dtype=bool),
        lambda i: f"{name}[{i}] is {array[i]!r}; it must be an integer or a string",
    ):
        raise InputError(*faults)
    return [normal_label(value) for value in array]


def _is_label(value: object) -> bool:
    if isinstance(value, str):
        return bool(value.strip())
    return re.fullmatch(r"-?\d+", normal_label(value)) is not None


def positions(
    name: str, values: Any, known: Sequence[str], kind: str, remedy: str | None = ""
) -> Ints:
    """Without a `remedy` to advise, an unknown label is -1 and no fault."""
    labels = as_labels(name, values)
    position = {label: i for i, label in enumerate(known)}
    found = np.array([position.get(label, -1) for label in labels], dtype=np.int64)
    if remedy is not None and (
        faults := describe_faults(
            found < 0, lambda i: f"{name}[{i}]: the network has no {kind} {labels[i]!r}{remedy}"
        )
    ):
        raise InputError(*faults)
    return found


def labels_at(labels: Sequence[str], places: Ints) -> list[str]:
    return np.array(labels, object)[places].tolist()


def first_places(keys: Iterable[Hashable]) -> Ints:
    """For each key, where it first occurs; so a repeat has an earlier place than its own."""
    first: dict[Hashable, int] = {}
    return np.array([first.setdefault(key, at) for at, key in enumerate(keys)], np.int64)


def links_between(
    node_ids: Sequence[str], tail: Ints, head: Ints
) -> dict[tuple[str, str], list[int]]:
    """The positions of the links, by the ids of their two ends."""
    found = defaultdict(list)
    for link, ends in enumerate(
        zip(*(labels_at(node_ids, end) for end in (tail, head)), strict=True)
    ):
        found[ends].append(link)
    return dict(found)
