"""`cndp solve`, `cndp sweep` and `cndp compare`."""

import io
import json as json_module
import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option

import cndp_jax
from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import open_problem, set_up_process
from cndp_jax.cli.streams import console, exit_with, print_json, say
from cndp_jax.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from cndp_jax.model.results import Solution

METHOD_SIZES = ("population", "generations")  # saved as settings of the method


def solve(
    context: Context,
    name: opt.ProblemName,
    method: opt.MethodName = "memetic",
    seed: opt.Seed = 0,
    population: opt.Population = None,
    runs: opt.Runs = 1,
    generations: opt.Generations = None,
    time_limit: opt.TimeLimit = None,
    start: Annotated[
        Path | None,
        Option(metavar="FILE", help="Begin from these designs.", rich_help_panel=opt.SEARCH),
    ] = None,
    settings: opt.MethodSettings = None,
    nodes: opt.Nodes = None,
    gap: opt.Gap = 1e-8,
    kernel: opt.Kernel = "newton",
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    incidence: opt.Incidence = "auto",
    memory: opt.Memory = None,
    out: opt.Out = None,
    resume: Annotated[bool, Option("--resume", help="Continue the run saved in --out.")] = False,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """Find the best design. Ctrl-C stops early with the best so far."""
    from cndp_jax.design.folder import saved_settings
    from cndp_jax.design.forecast import forecast
    from cndp_jax.design.methods import build_method
    from cndp_jax.formats.problem.designs import read_designs
    from cndp_jax.formats.results.json_values import solution_json
    from cndp_jax.report.terminal import print_solution

    changes, tuning = opt.split_settings(settings)
    problem = open_problem(name, changes, nodes=nodes)
    chosen: dict[str, Any] = opt.forwarded(context) | {
        "method": method,
        "start": None if start is None else read_designs(start, problem),
    }
    if resume and out is not None:
        # What is not typed again is taken from the checkpoint.
        saved = saved_settings(out)
        kept = {key: saved.pop(key) for key in chosen if key in saved and key not in METHOD_SIZES}
        chosen |= {key: value for key, value in kept.items() if not _was_typed(context, key)}
        if kept.get("method") == chosen["method"]:
            tuning = saved | tuning
    chosen["method"] = build_method(chosen["method"], **tuning)
    say(*forecast(problem, chosen["gap"]), stderr=True)
    set_up_process()
    with progress("Starting", problem) as watcher:
        solution = cndp_jax.solve(
            problem,
            **chosen,
            out=out,
            resume=resume,
            overwrite=overwrite,
            progress=watcher,
        )
    if json:
        print_json(solution_json(solution))
    else:
        print_solution(console(), solution)
    if out is not None:
        cndp_jax.write_report(solution, out / "report.html")
        say(f"Wrote {out / 'report.html'}, and the result files beside it.", stderr=True)
    _exit([solution])


def sweep(
    context: Context,
    name: opt.ProblemName,
    budgets: Annotated[
        str | None,
        Option(
            metavar="B1,B2,...",
            help="By default --points budgets from 0 to the problem's own, "
            "or else to the cost of doubling every candidate.",
        ),
    ] = None,
    points: Annotated[int, Option(min=2, help="How many budgets, unless they are given.")] = 8,
    method: opt.MethodName = "memetic",
    seed: opt.Seed = 0,
    population: opt.Population = None,
    generations: opt.Generations = None,
    time_limit: opt.TimeLimit = None,
    settings: opt.MethodSettings = None,
    nodes: opt.Nodes = None,
    gap: opt.Gap = 1e-8,
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    incidence: opt.Incidence = "auto",
    memory: opt.Memory = None,
    out: opt.Out = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """The least travel time that each of several budgets can buy."""
    from cndp_jax.api.searches import default_budgets
    from cndp_jax.design.methods import build_method
    from cndp_jax.formats.results.studies import sweep_json
    from cndp_jax.report.findings import omissions
    from cndp_jax.report.studies import print_sweep
    from cndp_jax.report.terminal import print_alerts

    changes, tuning = opt.split_settings(settings)
    problem = open_problem(name, changes, nodes=nodes)
    try:
        caps = [float(cap) for cap in budgets.split(",")] if budgets else None
    except ValueError:
        raise InputError(f"--budgets {budgets}: give numbers with commas between them") from None
    _claim(out, "sweep", overwrite)
    set_up_process()
    with progress("Starting", problem) as watcher:
        solutions = cndp_jax.sweep(
            problem,
            caps or default_budgets(problem, points),
            build_method(method, **tuning),
            **opt.forwarded(context),
            progress=watcher,
        )
    summary = sweep_json(solutions)
    if json:
        print_json(summary)
    else:
        print_sweep(console(), problem, summary)
        print_alerts(console(), *omissions(*solutions))
    _write(out, "sweep", summary, lambda: cndp_jax.plot_sweep(solutions))
    _exit(solutions)


def compare(
    context: Context,
    name: opt.ProblemName,
    methods: Annotated[str, Option(help="With commas between them.")] = "memetic,mode,de,sa,ga",
    target: Annotated[
        float | None,
        Option(help="A run succeeds within 0.1% of this Z; by default the best that any finds."),
    ] = None,
    runs: opt.Runs = 30,
    seed: opt.Seed = 0,
    population: opt.Population = None,
    generations: opt.Generations = None,
    time_limit: opt.TimeLimit = None,
    settings: opt.ReadingSettings = None,
    nodes: opt.Nodes = None,
    gap: opt.Gap = 1e-8,
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    incidence: opt.Incidence = "auto",
    memory: opt.Memory = None,
    out: opt.Out = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """Run several methods over many seeds, and set them side by side."""
    from cndp_jax.formats.results.studies import comparison_json
    from cndp_jax.report.findings import omissions
    from cndp_jax.report.studies import print_comparison
    from cndp_jax.report.terminal import print_alerts

    problem = open_problem(name, opt.parse_settings(settings), nodes=nodes)
    if target is not None and not math.isfinite(target):
        raise InputError(f"--target is {target}; it must be a finite number")
    _claim(out, "comparison", overwrite)
    set_up_process()
    with progress("Starting", problem) as watcher:
        solutions = cndp_jax.compare(
            problem,
            [method.strip() for method in methods.split(",")],
            **opt.forwarded(context),
            progress=watcher,
        )
    summary = comparison_json(solutions, target)
    if json:
        print_json(summary)
    else:
        print_comparison(console(), problem, summary)
        print_alerts(console(), *omissions(*solutions.values()))
    _write(out, "comparison", summary, lambda: cndp_jax.plot_comparison(solutions))
    _exit(solutions.values())


def _was_typed(context: Context, name: str) -> bool:
    source = context.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"


def _claim(out: Path | None, stem: str, overwrite: bool) -> None:
    from cndp_jax.design.folder import claim_folder

    if out is not None:
        claim_folder(out, (f"{stem}.json", f"{stem}.png"), overwrite)


def _write(
    out: Path | None, stem: str, summary: dict[str, Any], draw: Callable[[], "Figure"]
) -> None:
    from cndp_jax.formats.tables.atomic import write_atomically

    if out is None:
        say("Add --out DIR to save these results, with a plot.", stderr=True, style="dim")
        return
    write_atomically(out / f"{stem}.json", json_module.dumps(summary).encode())
    picture = io.BytesIO()
    draw().savefig(picture, format="png", dpi=150)
    write_atomically(out / f"{stem}.png", picture.getvalue())
    say(f"Wrote {out / stem}.json and {out / stem}.png.", stderr=True)


def _exit(solutions: Iterable["Solution"]) -> None:
    solutions = list(solutions)
    exit_with(
        all(solution.gap_reached for solution in solutions),
        solutions[0].settings["gap"],
        any(run.stop_reason == "interrupted" for s in solutions for run in s.runs),
    )
