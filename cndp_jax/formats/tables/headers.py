"""Match column names, however they are spelled."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

Roles = Mapping[str, tuple[str, ...]]
TOTALS = {"total", "totals", "sum", "grandtotal"}  # the keys of a closing row or column
ELSE = "|"  # among a role's names: those after it serve only where none before it does


def column_key(name: str) -> str:
    """A column name without case, spaces, punctuation or a unit in brackets."""
    folded = unicodedata.normalize("NFKC", name[:200]).casefold()
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", folded)


def match_labels(titles: Sequence[str], labels: Sequence[str]) -> list[str]:
    """Header cells as ids: one that differs only in case from a single label becomes that label."""
    by_folded = defaultdict(list)
    for label in labels:
        by_folded[label.casefold()].append(label)
    matches = (by_folded.get(title.casefold(), []) for title in titles)
    return [
        found[0] if len(found) == 1 else title for title, found in zip(titles, matches, strict=True)
    ]
