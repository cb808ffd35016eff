"""`cndp calibrate`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Option

import cndp_jax
from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import open_problem, set_up_process
from cndp_jax.cli.streams import console, exit_with, print_json, say


def calibrate(
    context: Context,
    name: opt.OptionalProblem = None,
    links: opt.Links = None,
    demand: opt.Demand = None,
    nodes: opt.Nodes = None,
    counts: Annotated[
        Path | None,
        Option(metavar="FILE", help="More counts: by class or scenario, two-way, or screenlines."),
    ] = None,
    holdout: Annotated[
        float, Option(metavar="SHARE", help="Keep this share of the counts out, to test the fit.")
    ] = 0.0,
    max_change: Annotated[
        float | None, Option(metavar="FACTOR", help="No cell grows or shrinks by more.")
    ] = None,
    seed: Annotated[int, Option(help="Draws the counts that are held out.")] = 0,
    settings: opt.ReadingSettings = None,
    gap: opt.Gap = 1e-8,
    time_limit: opt.TimeLimit = None,
    memory: opt.Memory = None,
    cores: opt.Cores = None,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help="The new trips, as .csv or .omx. Tables go beside it."),
    ] = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """Adjust the trips so that their equilibrium fits traffic counts."""
    from cndp_jax.formats.results.json_values import calibration_json
    from cndp_jax.formats.writing.trips import how_to_name
    from cndp_jax.report.calibration import print_calibration

    problem = open_problem(
        name, opt.parse_settings(settings), False, links=links, demand=demand, nodes=nodes
    )
    keywords = opt.forwarded(context)
    keywords.update(holdout=holdout, max_change=max_change)
    set_up_process()
    with progress("Calibrating", problem) as watcher:
        result = cndp_jax.calibrate(
            problem, counts, **keywords, out=out, overwrite=overwrite, progress=watcher
        )
    if json:
        print_json(calibration_json(result), problem)
    else:
        print_calibration(console(), result)
    if out is None:
        say("Nothing was written; --out FILE keeps the new trips.", stderr=True)
    else:
        say(f"Wrote {out}, and the tables beside it.", how_to_name(problem, out), stderr=True)
    exit_with(result.gap_reached, gap)
