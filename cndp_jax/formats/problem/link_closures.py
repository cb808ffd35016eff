"""Links that their uses, lanes or capacity close, and what to say of them."""

import numpy as np

from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.wording import listing
from cndp_jax.model.arrays import Bools

MANY_CLOSED = 0.1  # of the rows


def warn_of_closures(
    columns: Columns, is_barred: Bools, has_no_lanes: Bools, has_classes: bool
) -> list[str]:
    """Warn of the links that their uses or lanes close, and give the same as sentences."""
    settings, before = columns.reading.settings, len(columns.reading.warnings)
    role = "allowed_uses" if "allowed_uses" in columns.used else "drive_access"
    cells = sorted(set(np.array(columns.texts(role))[is_barred].tolist()))
    who, uses = "any class" if has_classes else "cars", columns.title(role)
    causes = {
        f"no allowed use by {who}: {uses} is {listing(cells, 5)}": (
            is_barred,
            f'use = "..." names the trips\' own use, and {settings.ignoring(uses)} opens them all',
        ),
        f"no lanes: {columns.title('lanes')} is 0": (
            has_no_lanes & ~is_barred,
            "connectors = [...] lists the link types that need none",
        ),
    }
    for cause, (is_closed, remedy) in causes.items():
        share = f". That is {is_closed.mean():.0%} of the links; {remedy}"
        columns.warn(
            is_closed,
            f"the link is closed, having {cause}" + share * int(is_closed.mean() > MANY_CLOSED),
        )
    return columns.reading.warnings[before:]


def why_no_capacity(columns: Columns, has_no_lanes: bool) -> str:
    if has_no_lanes:
        return (
            f"{columns.title('lanes')} is 0, so the link has no capacity; a time of inf closes a "
            "link, and connectors = [...] lists the link types that need no lanes"
        )
    return (
        "capacity is 0, so the travel time is undefined; a time of inf closes a link. To plan "
        "one, add it after `cndp init`, and give it new = true among the candidates. "
        "Zone connectors need none, once connectors = [...] lists their link types"
    )


def lacks_lanes(columns: Columns, kind: str) -> Bools:
    per_lane = columns.reading.settings.capacity_per_lane
    if kind != "gmns" or per_lane is False or "total_capacity" in columns:
        return np.zeros(columns.table.row_count, bool)
    return columns.parse(columns.cells("lanes"))[0] == 0
