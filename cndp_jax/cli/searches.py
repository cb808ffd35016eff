"""`cndp solve`."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option

from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import open_problem, set_up_process
from cndp_jax.cli.streams import complain, console, exit_after, print_json, say

if TYPE_CHECKING:
    from cndp_jax.equilibrium.solver import WarmStart
    from cndp_jax.formats.tables.outputs import Draft
    from cndp_jax.results.solution import Solution


def solve(
    context: Context,
    name: opt.ProblemName,
    method: opt.MethodName = "memetic",
    seed: opt.Seed = 0,
    population: opt.Population = None,
    runs: opt.Runs = 1,
    generations: opt.Generations = None,
    assignments: opt.Assignments = None,
    time_limit: opt.TimeLimit = None,
    optimality_gap: Annotated[
        float | None,
        Option(
            metavar="G",
            help="Go on until no design can have a Z lower by this part, such as 0.01.",
            rich_help_panel=opt.SEARCH,
        ),
    ] = None,
    start: opt.Start = None,
    force: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="Commit this project, and say what that costs. May be repeated.",
            rich_help_panel=opt.SEARCH,
        ),
    ] = None,
    alternatives: Annotated[
        int | None,
        Option(
            metavar="N",
            help="List the N best programmes that clearly differ.",
            rich_help_panel=opt.SEARCH,
        ),
    ] = None,
    settings: opt.MethodSettings = None,
    nodes: opt.Nodes = None,
    gap: opt.Gap = 1e-8,
    kernel: opt.Kernel = "newton",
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
    """Find the best design. Ctrl-C stops early with the best so far."""
    from cndp_jax.api.resources import resources
    from cndp_jax.api.searches import destination, solve_to
    from cndp_jax.design.forecast import drawing_seconds, forecast, kept_for, page_seconds
    from cndp_jax.design.searching.methods import build_method
    from cndp_jax.design.settings import SearchSettings
    from cndp_jax.design.storing.folder import saved_header
    from cndp_jax.formats.problem.designs import read_designs
    from cndp_jax.formats.results.json_values import solution_json
    from cndp_jax.report.terminal import print_solution

    changes, tuning = opt.split_settings(settings)
    problem = open_problem(name, changes, nodes=nodes)
    chosen: dict[str, Any] = opt.forwarded(context) | {
        "method": method,
        "start": None if start is None else read_designs(start, problem, as_starts=True),
    }
    if resume and out is not None:
        chosen = opt.as_saved(context, chosen, saved_header(out)["settings"])
    search = build_method(chosen.pop("method"), **tuning)
    seconds = page_seconds(problem) + kept_for(drawing_seconds(problem), time_limit)
    to = destination(out, resume, overwrite, partial(_write_report, time_limit), seconds)
    say(*forecast(problem, chosen["gap"]), stderr=True)
    set_up_process()
    is_slow = chosen["optimality_gap"] is not None
    with progress("Starting", problem, is_slow) as watcher, resources(cores):
        solution = solve_to(to, problem, search, SearchSettings(**chosen, progress=watcher))
    if json:
        print_json(solution_json(solution), problem)
    else:
        print_solution(console(), solution)
        complain("Warning", *solution.unwritten)
    if out is not None:
        first = "report.html" if (out / "report.html").is_file() else "result.json"
        say(f"Wrote {out / first}, and the result files beside it.", stderr=True)
    exit_after([solution])


def _write_report(
    time_limit: float | None, solution: "Solution", warm: "WarmStart", new: "Draft"
) -> None:
    from cndp_jax.api.reports import report_parts
    from cndp_jax.cli.deadline import in_time
    from cndp_jax.design.forecast import page_seconds
    from cndp_jax.formats.tables.atomic import write_atomically
    from cndp_jax.report.html import slow_parts, solution_report

    with new.optional("report.html"):
        parts = {}
        with suppress(TimeoutError):
            for name, make in report_parts(solution, warm).items():
                parts[name] = in_time(make, time_limit, page_seconds(solution.problem))
        write_atomically(new / "report.html", solution_report(solution, parts))
        if slow_parts(solution).keys() - parts.keys():
            new.faults.append(
                "The time limit left no time to draw all the report's figures. "
                f"`cndp report {new.folder}` adds them."
            )
