"""The data of the report's interactive map, which templates/explore.js draws."""

from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.report import map_keys
from cndp_jax.report.layout import lay_out
from cndp_jax.report.link_tables import HEADINGS, unit_of
from cndp_jax.report.style import ACCENT, ROAD, SERIES
from cndp_jax.report.units import Units, heading
from cndp_jax.report.wording import number, printable
from cndp_jax.results.link_measures import link_columns, tolled_links, widened_links
from cndp_jax.results.solution import Solution

GRID = 2**18  # whole numbers across the map: a metre on a region, and far shorter than floats
MOST_POINTS = 400_000  # beyond this, shapes are thinned, to keep the file small
FIGURES = (
    *("capacity", "expansion", "spending", "flow_before", "flow_after"),
    *("time_before", "time_after", "congestion_before", "congestion_after"),
)
CHANGE_COLOURS = "#08519c", "#6baed6", "#f2a65a", SERIES[1]

Band = tuple[str, str, float, np.ndarray]  # its label, colour, line width and links


def map_data(solution: Solution) -> dict[str, Any]:
    network, columns, units = (
        solution.problem.network,
        link_columns(solution),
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
        "figures": [
            (heading(HEADINGS[key], unit_of(key, units)), _rounded(columns[key]))
            for key in (*FIGURES, "toll")
            if key in columns
        ],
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


def _rounded(values: Floats) -> list[float | None]:
    return [float(f"{value:.4g}") if np.isfinite(value) else None for value in values.tolist()]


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
        level = np.where(np.isnan(ratio), -1, np.digitize(ratio, steps, right=True))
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
