"""The tables that `cndp assign --out` writes."""

from collections.abc import Mapping
from typing import Any

from cndp_jax.results.assignment import Assignment

FLOWS, TURNS, PAIRS, PLOT = "flows.csv", "turning_volumes.csv", "select_link.csv", "counts.png"
FILES = FLOWS, TURNS, PAIRS, PLOT


def tables(
    result: Assignment, turns: Mapping[str, Any], selected: Mapping[str, Mapping[str, Any]]
) -> dict[str, Mapping[str, Any]]:
    """By file name. `selected` is what `select_link` returns."""
    flows = {f"flow_using_{link}": own["flow"] for link, own in selected.items()}
    pairs = {"link": [link for link, own in selected.items() for _ in own["pairs"]["trips"]]}
    for key in ("origin", "destination", "trips"):
        pairs[key] = [each for own in selected.values() for each in own["pairs"][key]]
    found = {FLOWS: result.link_table() | flows, TURNS: turns, PAIRS: pairs if selected else {}}
    return {name: table for name, table in found.items() if table}
