"""Where a problem came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

PLACEHOLDER_WARNING = "the cost is a placeholder"


@dataclass(frozen=True, eq=False)
class Source:
    """Where a problem came from, and what its readers have to tell the user."""

    link_format: str = "arrays"  # "tntp", "csv", "gmns", "gis", "aequilibrae" or "arrays"
    files: Mapping[str, Path] = field(default_factory=dict)  # by role, such as "links"
    hashes: Mapping[str, str] = field(default_factory=dict)  # SHA-256, by the same roles
    notes: tuple[str, ...] = ()  # what was understood, such as units
    warnings: tuple[str, ...] = ()  # what was left out or looks wrong
    unused: tuple[str, ...] = ()  # the columns and settings that played no part
