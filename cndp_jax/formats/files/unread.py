"""What a format defines that bears on who may drive where or at what cost, and is not read.

Each list follows its format's specification. The columns of links and turns that many formats
share are in `problem/column_doubts.py`.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cndp_jax.formats.files import gmns
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.model.uses import OFF_THE_ROAD, Groups, listed_uses, permits, use_key

_BY_TIME = "changes by time of day are"
_OF_A_ROAD = "capacity", "free_speed", "toll", "allowed_uses", "lanes"
# By file: the columns that matter, or else what the whole file holds.
GMNS: dict[str, tuple[str, ...] | str] = {
    "segment.csv": (*_OF_A_ROAD, "l_lanes_added", "r_lanes_added"),
    "lane.csv": ("allowed_uses",),
    "segment_lane.csv": ("allowed_uses",),
    **dict.fromkeys(("link_tod.csv", "segment_tod.csv", "movement_tod.csv"), _BY_TIME),
    **dict.fromkeys(("lane_tod.csv", "segment_lane_tod.csv"), _BY_TIME),
    "signal_timing_phase.csv": "signal timings are",
    "mode_type.csv": ("operating_cost",),  # DTALite's
}
_REMEDIES = {
    "mode_type.csv": "Give it to [[classes]] as a distance_weight, in time a unit of length",
}
_REMEDY = "Give what matters in the link table, [[classes]] or [[scenarios]]"


def doubt_unread_files(folder: Path, uses: Sequence[str], groups: Groups, reading: Reading) -> None:
    """`uses` are those of the classes."""
    for name, listed in GMNS.items():
        if (path := gmns.neighbour(folder, name, reading)) is None:
            continue
        what, ignored = listed, name
        if isinstance(listed, tuple):
            what, roles = "", {role: (role,) for role in (*listed, "link_id")}
            with reading.aside() as faults:
                if columns := gmns.side_table(folder, name, roles, reading):
                    given = (
                        r for r in listed if r in columns and _matters(columns, r, uses, groups)
                    )
                    if role := next(given, None):
                        what, ignored = f"column {role!r} is", role if name in _REMEDIES else name
            if faults and not what:  # so it may hold anything
                what = "rows are malformed, and are"
        if what:
            reading.warnings.append(
                f"{path}: its {what} not read. {_REMEDIES.get(name, _REMEDY)}, "
                f"and set {reading.settings.ignoring(ignored)}"
            )


def _matters(columns: Columns, role: str, uses: Sequence[str], groups: Groups) -> bool:
    """Most segments only add turning lanes, and most lanes are for all or for bicycles."""
    cells = columns.cells(role)
    if role == "allowed_uses":
        roads = [c for c in set(cells) if not set(map(use_key, listed_uses(c))) <= OFF_THE_ROAD]
        is_whole_road = "capacity" in columns.roles
        return not all(
            permits(cells if is_whole_road else roads, use, groups).all() for use in uses
        )
    values = columns.parse(cells)[0]
    if role.endswith("lanes_added"):
        return bool((values < 0).any())
    if role == "lanes":
        return bool((values < _lanes_of_links(columns)).any())
    return bool(np.nan_to_num(values, nan=0).any()) or role == "capacity"


def _lanes_of_links(segments: Columns) -> np.ndarray:
    folder, roles = Path(segments.table.name).parent, {"link": ("link_id",), "lanes": ("lanes",)}
    links = gmns.side_table(folder, "link.csv", roles, Reading(segments.reading.settings))
    lanes = (
        dict(zip(links.cells("link"), links.parse(links.cells("lanes"))[0], strict=True))
        if links
        else {}
    )
    return np.array([lanes.get(link, np.nan) for link in segments.cells("link_id")])
