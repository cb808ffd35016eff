"""The files of sweeps and comparisons, which may share a folder with a run of the same problem."""

import json
import os
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

from cndp_jax.design.storing.fingerprint import fingerprint
from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import patiently
from cndp_jax.formats.tables.outputs import present, unused_folder
from cndp_jax.model.problem import Problem

PLOT_FORMATS = "png", "pdf", "svg"
STUDY_FILES = {
    "sweep": ("sweep.json", "sweep.png", "sweep.csv", "sweep.html"),
    "comparison": (
        *(f"comparison.{kind}" for kind in ("json", "csv", *PLOT_FORMATS)),
        *("comparison_runs.csv", "comparison_histories.csv"),
    ),
}


def study_inputs(study: str, problem: Problem) -> dict[str, str]:
    """A sweep sets its own budgets."""
    return fingerprint(
        replace(problem, budget=None, cost_weight=0) if study == "sweep" else problem
    )


def set_aside_other_studies(folder: Path, problem: Problem) -> None:
    """Those of another problem would be taken for this one's."""
    for study, names in STUDY_FILES.items():
        try:
            inputs = json.loads((folder / names[0]).read_bytes()).get("inputs")
        except (OSError, ValueError, AttributeError):
            continue
        if inputs == study_inputs(study, problem):
            continue
        aside, doubt = (
            unused_folder(folder, "earlier"),
            f"{folder / names[0]} is not of this problem",
        )
        try:
            aside.mkdir()
            for path in reversed(present(folder, names)):
                patiently(partial(os.rename, path, aside / path.name), path)
            warnings.warn(f"{doubt}, so that {study} is now in {aside}", stacklevel=2)
        except (OSError, InputError) as error:
            warnings.warn(f"{doubt}, and could not be moved away: {error}", stacklevel=2)
