"""The data of the report's interactive map and of its search for links."""

import math
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.report import map_keys
from cndp_jax.report.layout import lay_out
from cndp_jax.report.link_lists import columns_with_changes, link_groups
from cndp_jax.report.link_tables import HEADINGS, unit_of
from cndp_jax.report.map_keys import levels
from cndp_jax.report.page_tables import in_full
from cndp_jax.report.style import ACCENT, ROAD, SERIES
from cndp_jax.report.units import Units, heading
from cndp_jax.report.wording import number, printable
from cndp_jax.results.link_measures import tolled_links, widened_links
from cndp_jax.results.solution import Solution

GRID = 2**18  # whole numbers across the map: a metre on a region, and far shorter than floats
MOST_POINTS = 400_000  # beyond this, shapes are thinned, to keep the file small
FIGURES = (
    *("capacity", "expansion", "toll", "spending", "flow_before", "flow_after", "flow_change"),
    *("time_before", "time_after", "time_change", "congestion_before", "congestion_after"),
    "marginal_value",
)
LISTED = (  # by the search, which ranks by the first until it is told otherwise
    *("flow_change", "flow_before", "flow_after", "time_change"),
    *("congestion_before", "congestion_after", "expansion", "toll", "spending", "marginal_value"),
)
GROUPS = {
    "widened": "Links to widen",
    "tolled": "Links to toll",
    "others": "Links left as they are",
    "harmful": "Links where more capacity would do harm",
}
CHANGE_COLOURS = "#08519c", "#6baed6", "#f2a65a", SERIES[1]

Band = tuple[str, str, float, np.ndarray]  # its label, colour, line width and links


def map_data(solution: Solution) -> dict[str, Any]:
    network, columns, units = (
        solution.problem.network,
        columns_with_changes(solution),
        Units.of(solution.problem),
    )
    layout = lay_out(network)
    lines = layout.shapes or list(layout.position[np.stack([network.tail, network.head], axis=1)])
    points = np.concatenate(lines)
    low, size = points.min(axis=0), np.ptp(points, axis=0).max() or 1.0
    stride = len(points) // MOST_POINTS + 1
    thinned = (np.vstack([line[:-1:stride], line[-1:]]) for line in lines)
    views = {
        "Works": _works(solution),
        **_congestion(solution),
        "Change in flow": _change(solution),
    }
    return {
        "lines": [
            ((line - low) * (GRID / size)).round().astype(int).ravel().tolist() for line in thinned
        ],
        "metres": layout.metres and layout.metres * size / GRID,
        "note": layout.note,
        "labels": {
            key: list(map(printable, columns[key])) for key in ("link", "name", "from", "to")
        },
        "zones": _zones(solution.problem),
        "figures": {key: _figure(key, columns[key], units) for key in FIGURES if key in columns},
        "listed": [key for key in LISTED if key in columns],
        "groups": {
            key: {"label": GROUPS[key], "links": np.sort(links).tolist()}
            for key, links in link_groups(solution).items()
            if len(links)
        },
        "views": [
            {
                "name": name,
                "bands": [
                    (*look, np.flatnonzero(own).tolist()) for *look, own in bands if own.any()
                ],
            }
            for name, bands in views.items()
        ],
    }


def _zones(problem: Problem) -> list[str]:
    """Where trips start or end, the busiest first."""
    ids = problem.network.node_ids
    trips = np.zeros(len(ids))
    for each in problem.scenarios:
        for ends in each.origin, each.destination:
            trips += np.bincount(ends, each.volume, len(ids))
    return [printable(ids[at]) for at in np.argsort(-trips, kind="stable")[: (trips > 0).sum()]]


def _figure(key: str, values: Floats, units: Units) -> dict[str, Any]:
    """Rounded as in the tables. Whole numbers lose their point, which keeps the file small."""
    digits = {"capacity": 7, "toll": 7, "expansion": 5, "flow_change": 6}.get(key, 3)
    rounded = (float(f"{value:.{digits}g}") for value in values.tolist())
    return {
        "label": heading(in_full(HEADINGS[key]), unit_of(key, units)),
        "signed": key.endswith("_change"),
        "digits": 3 if key == "flow_change" else digits,  # its others settle close ranks
        "places": 2 if key.startswith("congestion") else None,
        "values": [None if not math.isfinite(x) else x if x % 1 else int(x) for x in rounded],
    }


def _works(solution: Solution) -> list[Band]:
    problem, links = solution.problem, np.arange(solution.problem.network.link_count)
    is_built, is_new = np.isin(links, widened_links(solution)), problem.network.planned
    is_tolled = np.isin(links, tolled_links(solution))
    is_candidate = np.isin(links, problem.candidates.link[problem.candidates.upper > 0])
    return [
        ("Other link", ROAD, 0.8, problem.network.is_usable() & ~is_candidate),
        ("Candidate, not built", map_keys.CANDIDATE, 1.3, is_candidate & ~is_built & ~is_tolled),
        ("Widened", ACCENT, 3.5, is_built & ~is_new),
        ("New link", SERIES[2], 3.5, is_built & is_new),
        ("Tolled", map_keys.TOLL, 2.2, is_tolled),
    ]


def _congestion(solution: Solution) -> dict[str, list[Band]]:
    measure, steps, ratios = map_keys.congestion_measures(solution)
    views, network = {}, solution.problem.network
    for when, ratio, expansion in zip(
        ("before", "after"), ratios, (0 * solution.expansion, solution.expansion), strict=True
    ):
        level = levels(ratio, steps)
        looks = zip(
            map_keys.ranges(steps),
            map_keys.CONGESTION_COLOURS,
            map_keys.CONGESTION_WEIGHTS,
            strict=True,
        )
        views[f"Congestion {when}"] = [
            ("No real capacity", ROAD, 0.5, (level < 0) & network.is_usable(expansion)),
            *(
                (f"{measure} {label}", *look, level == rank)
                for rank, (label, *look) in enumerate(looks)
            ),
        ]
    return views  # type: ignore[return-value]


def _change(solution: Solution) -> list[Band]:
    change = solution.flow - solution.baseline.flow
    most = max(abs(change).max(), 1e-4 * solution.flow.max())
    slight, large = (float(f"{part * most:.1g}") for part in (0.03, 0.3))
    level = np.digitize(change, [-large, -slight, slight, large])
    is_shown = solution.problem.network.is_usable(solution.expansion)
    between = f"{number(slight)} to {number(large)}"
    return [
        (f"Within {number(slight)}", ROAD, 0.8, (level == 2) & is_shown),
        (f"{between} less", CHANGE_COLOURS[1], 1.8, level == 1),
        (f"{between} more", CHANGE_COLOURS[2], 1.8, level == 3),
        (f"Over {number(large)} less", CHANGE_COLOURS[0], 3, level == 0),
        (f"Over {number(large)} more", CHANGE_COLOURS[3], 3, level == 4),
    ]
