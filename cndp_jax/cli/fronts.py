"""`cndp front`."""

from typing import Annotated, Any

from typer import Context, Option

from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import open_problem, set_up_process
from cndp_jax.cli.streams import complain, console, exit_with, print_json, say


def front(
    context: Context,
    name: opt.ProblemName,
    measure: Annotated[
        str,
        Option(
            help="distance, for vehicle distance; or worst-rise, for the most by which any "
            "pair's cost rises."
        ),
    ] = "distance",
    points: Annotated[int, Option(help="At most this many designs.")] = 20,
    seed: opt.Seed = 0,
    population: opt.Population = None,
    generations: opt.Generations = None,
    time_limit: opt.TimeLimit = None,
    start: opt.Start = None,
    settings: opt.MethodSettings = None,
    nodes: opt.Nodes = None,
    gap: opt.Gap = 1e-8,
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    incidence: opt.Incidence = "auto",
    memory: opt.Memory = None,
    cores: opt.Cores = None,
    out: opt.Out = None,
    resume: opt.Resume = False,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """The designs that trade Z against vehicle distance, or against the worst rise in a cost."""
    from cndp_jax.api.fronts import FILES, front_to
    from cndp_jax.api.resources import resources
    from cndp_jax.api.searches import destination
    from cndp_jax.design.settings import SearchSettings
    from cndp_jax.design.storing.folder import saved_header
    from cndp_jax.formats.problem.designs import read_designs
    from cndp_jax.formats.results.front import front_json
    from cndp_jax.report.front import print_front

    changes, tuning = opt.split_settings(settings)
    problem = open_problem(name, changes, nodes=nodes)
    starts = None if start is None else read_designs(start, problem, as_starts=True)
    chosen: dict[str, Any] = opt.forwarded(context) | {"start": starts}
    to = destination(out, resume, overwrite)
    if resume and out is not None:
        chosen = opt.as_saved(context, chosen, saved_header(out, FILES)["settings"])
    set_up_process()
    with progress("Starting", problem) as watcher, resources(cores):
        own = SearchSettings(**chosen, progress=watcher)
        result = front_to(to, problem, measure, points, own, tuning)
    if json:
        print_json(front_json(result), problem)
    else:
        print_front(console(), result)
        complain("Warning", *result.unwritten)
    if out is None:
        say("Add --out DIR to save the designs, with a table and a plot.", stderr=True, style="dim")
    else:
        written = (name for name in FILES.results if (out / name).is_file())
        say(f"Wrote {', '.join(written)} in {out}.", stderr=True)
    exit_with(result.gap_reached, own.gap, result.stop_reason == "interrupted")
