"""A front as JSON values and as files."""

import json
from typing import Any

from cndp_jax.formats.results.json_values import problem_keys, to_json
from cndp_jax.formats.results.tables import as_csv
from cndp_jax.results.front import FIGURES, Front, front_doubts

FORMAT_VERSION = 1
SUMMARY, TABLE, DESIGNS, PLOT = FILES = "front.json", "front.csv", "front_designs.csv", "front.png"
KEYS = (
    *("measure_name", "design", *FIGURES, "lower_bound", "lower_bound_note", "gap_reached"),
    *("assignments", "stop_reason", "settings", "seconds", "unfinished"),
)


def front_json(front: Front) -> dict[str, Any]:
    """Lists with one entry a point."""
    problem, baseline = front.problem, front.baseline
    return to_json(
        {
            "format_version": FORMAT_VERSION,
            **problem_keys(problem),
            "warnings": (*problem.source.warnings, *front_doubts(front).values(), *front.unwritten),
            "candidate_ids": problem.candidate_ids,
            **{key: getattr(front, key) for key in KEYS},
            "no_expansion": {
                "objective": baseline.measured,
                "objective_error": baseline.objective_error,
                "measure": front.baseline_measure,
                "relative_gap": baseline.relative_gap,
            },
        }
    )


def front_files(front: Front) -> dict[str, bytes]:
    """All but the plot. `evaluate` reads the designs."""
    ids = front.problem.candidate_ids
    title = next(name for name in ("name", "label", "design", "option", "") if name not in ids)
    designs = {title: [f"point {at + 1}" for at in range(len(front.design))]}
    return {
        SUMMARY: json.dumps(front_json(front), allow_nan=False).encode(),
        TABLE: as_csv(front.point_table()),
        DESIGNS: as_csv(designs | dict(zip(ids, front.design.T, strict=True))),
    }
