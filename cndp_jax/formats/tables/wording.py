"""Pieces of the messages about input."""

import difflib
from collections.abc import Iterable, Sequence
from itertools import islice


def quote(value: object) -> str:
    """A value from a file, shortened and with its control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listing(values: Sequence[object], most: int = 12) -> str:
    shown = ", ".join(quote(value) for value in values[:most])
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A clause that names the nearest known word, or nothing when none is near."""
    by_folded = {name.casefold(): name for name in islice(known, 10_000)}
    nearest = difflib.get_close_matches(word.casefold()[:100], by_folded, n=1)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
