"""`calibrate`: fit a problem's trips to traffic counts."""

import math
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.api.arguments import require_problem, usable_memory
from cndp_jax.api.keywords import with_shared_keywords
from cndp_jax.api.resources import with_resources
from cndp_jax.calibration.run import calibrated, memory_needed
from cndp_jax.design.forecast import drawing_seconds, kept_for, writing_seconds
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.errors import InputError
from cndp_jax.formats.problem.counts import all_counts
from cndp_jax.formats.results.tables import as_csv
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.outputs import claimed, keep_for_interrupted
from cndp_jax.formats.writing.trips import require_format, trips_file
from cndp_jax.model.arrays import Bools
from cndp_jax.model.changes import without_draws
from cndp_jax.model.problem import Problem
from cndp_jax.ranges import require_ranges
from cndp_jax.report.style import png
from cndp_jax.results.calibration import CalibratedTrips
from cndp_jax.runtime.clock import Clock, Status, Stopped

NO_DRAWS = "The trips are fitted as they were given, so the draws of [uncertainty] play no part."
TABLES = {
    "counts": CalibratedTrips.count_table,
    "cells": CalibratedTrips.cell_table,
    "trip_ends": CalibratedTrips.trip_end_table,
    "trip_lengths": CalibratedTrips.trip_length_table,
}


@with_resources
@with_shared_keywords
def calibrate(
    problem: Problem,
    counts: Any = None,
    *,
    holdout: float = 0.0,
    max_change: float | None = None,
    seed: int = 0,
    gap: float = 1e-8,
    memory: float | None = None,
    cores: int | None = None,
    time_limit: float | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Callable[[Status], None] | None = None,
) -> CalibratedTrips:
    """Adjust the trips, so that their equilibrium fits the counts as closely as those deserve.

    The result's `problem` has the new trips. Ctrl-C returns the best so far, with a warning.

    Args:
        counts: A table of more counts than the link table's, as a path, a data frame or a mapping
            of columns. They may be by class or scenario, two-way, or sums over several links.
        holdout: The share of the counts that is kept out of the fit, to test it.
        max_change: No cell grows or shrinks by more than this factor.
        seed: Draws the counts that are held out.
        out: A .csv or .omx file for the new trips. Tables and a plot are written beside it.
        overwrite: Replace those files. An input is never replaced.
    """
    settings, clock = SolverSettings(**SolverSettings.among(locals())), Clock(time_limit, progress)
    require_problem(problem)
    require_ranges(max_change=max_change, holdout=holdout, seed=seed)
    is_drawn, problem = problem.uncertainty is not None, without_draws(problem)
    listed, reading = all_counts(problem, counts)
    reading.warnings += [NO_DRAWS] * is_drawn
    is_held_out = _held_out(len(listed.value), holdout, seed)
    usable_memory(problem, settings, 1, memory_needed(problem, listed))
    path, claim = None if out is None else Path(out), nullcontext()
    if path:
        require_format(path)
        inputs = *problem.source.files.values(), *reading.files.values()
        claim = claimed(path.parent, _names(path), inputs, overwrite, only=path.name)  # type: ignore[assignment]
    with claim, clock.taking_signals():
        kept = 1.5 * writing_seconds(problem) if path else 0
        kept += kept_for(drawing_seconds(), clock.left) if path else 0
        clock.limit -= kept
        result = calibrated(problem, listed, is_held_out, max_change or math.inf, settings, clock)
        clock.limit += kept
        return replace(
            result, notes=(*reading.warnings, *(_write(result, path, clock) if path else ()))
        )


def _held_out(count: int, share: float, seed: int) -> Bools:
    if (held := max(round(share * count), int(share > 0))) >= count:
        raise InputError(f"a holdout of {share:g} would leave none of the {count} counts to fit")
    return np.random.default_rng(seed).permutation(count) < held


def _names(path: Path) -> list[str]:
    """The trips, the tables, and the plot."""
    return [path.name, *(f"{path.stem}.{table}.csv" for table in TABLES), f"{path.stem}.png"]


def _write(result: CalibratedTrips, path: Path, clock: Clock) -> list[str]:
    """Returns what has to be said of the plot, if it is left out."""
    if clock.is_interrupted():
        keep_for_interrupted(path.parent, _names(path))
    _, *tables, plot = (path.parent / name for name in _names(path))
    write_atomically(path, trips_file(result.problem, path))
    for name, table in zip(tables, TABLES.values(), strict=True):
        write_atomically(name, as_csv(table(result)))
    with clock.stage("plot", clock.left), suppress(Stopped):
        write_atomically(plot, clock.wait_for(lambda: _picture(result)))
        return []
    return [f"There was no time to draw {plot}{', which is of an earlier run' * plot.exists()}."]


def _picture(result: CalibratedTrips) -> bytes:
    from cndp_jax.report.calibration_chart import plot_calibration

    return png(plot_calibration(result))
