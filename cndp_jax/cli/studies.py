"""`cndp sweep` and `cndp compare`."""

import json as json_module
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option

import cndp_jax
from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import claim, open_problem, set_up_process
from cndp_jax.cli.streams import complain, console, exit_after, keep_if_interrupted, print_json, say
from cndp_jax.errors import InputError
from cndp_jax.ranges import require_ranges

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem

CHECKPOINTS = "comparison_checkpoints"  # a folder, with one for each method


def sweep(
    context: Context,
    name: opt.ProblemName,
    budgets: Annotated[
        str | None,
        Option(
            metavar="B1,B2,...",
            help="By default --points budgets from 0 to the problem's own, "
            "or else to the cost of building every project in full. "
            "A candidate with no step or set-up cost counts as doubled at most.",
        ),
    ] = None,
    points: Annotated[int, Option(help="How many budgets, unless they are given.")] = 8,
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
    cores: opt.Cores = None,
    out: opt.Out = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """The least travel time that each of several budgets can buy."""
    from cndp_jax.api.searches import default_budgets
    from cndp_jax.design.searching.methods import build_method
    from cndp_jax.design.storing.studies import study_inputs
    from cndp_jax.formats.results.studies import sweep_csv, sweep_json
    from cndp_jax.report.html import sweep_report
    from cndp_jax.report.studies import print_sweep
    from cndp_jax.report.style import png

    changes, tuning = opt.split_settings(settings)
    problem = open_problem(name, changes, nodes=nodes)
    try:
        caps = [float(cap) for cap in budgets.split(",")] if budgets else None
    except ValueError:
        raise InputError(f"--budgets {budgets}: give numbers with commas between them") from None
    caps, search = caps or default_budgets(problem, points), build_method(method, **tuning)
    with _claimed(out, "sweep", problem, overwrite):
        with progress("Starting", problem) as watcher:
            solutions = cndp_jax.sweep(
                problem, caps, search, **_keywords(context), progress=watcher
            )
        summary = sweep_json(solutions)
        summary["inputs"] = study_inputs("sweep", problem)
        if out is not None:
            extras = {
                "sweep.png": lambda: png(cndp_jax.plot_sweep(solutions)),
                "sweep.html": lambda: sweep_report(solutions),
            }
            _write(out, "sweep", summary, {"sweep.csv": sweep_csv(solutions)}, extras, context)
    if json:
        print_json(summary, problem)
    else:
        print_sweep(console(), solutions)
    _say_where(out, "sweep")
    exit_after(solutions)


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
    assignments: opt.Assignments = None,
    time_limit: opt.TimeLimit = None,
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
    plot_format: Annotated[str, Option(help="png, pdf or svg.")] = "png",
    resume: opt.Resume = False,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """Run several methods over many seeds, and set them side by side."""
    from cndp_jax.api.comparisons import by_name, compare_to
    from cndp_jax.api.searches import destination
    from cndp_jax.design.searching.methods import build_methods
    from cndp_jax.design.settings import SearchSettings
    from cndp_jax.design.storing.folder import Destination, Files, saved_header
    from cndp_jax.design.storing.studies import PLOT_FORMATS, study_inputs
    from cndp_jax.formats.results.studies import comparison_json, comparison_tables
    from cndp_jax.report.console import print_alerts
    from cndp_jax.report.studies import print_comparison
    from cndp_jax.report.style import as_file
    from cndp_jax.results.doubts import study_doubts

    changes, tuning = opt.split_settings(settings)
    problem, to = open_problem(name, changes, nodes=nodes), destination(out, resume, overwrite)
    require_ranges(target=target)
    if plot_format not in PLOT_FORMATS:
        raise InputError(f"--plot-format is {plot_format!r}; it must be png, pdf or svg")
    chosen = by_name(build_methods([method.strip() for method in methods.split(",")], tuning))

    def checkpoint(method: str) -> Destination | None:
        return to and to._replace(folder=to.folder / CHECKPOINTS, files=Files(f"{method}.npz", ()))

    keywords = _keywords(context)
    if resume and (first := checkpoint(next(iter(chosen)))):
        keywords = opt.as_saved(
            context, keywords, saved_header(first.folder, first.files)["settings"]
        )
    with _claimed(out, "comparison", problem, overwrite or resume):
        with progress("Starting", problem) as watcher:
            own = SearchSettings(**keywords, progress=watcher)
            solutions = compare_to(checkpoint, problem, chosen, own)
        summary = comparison_json(solutions, target)
        summary["inputs"] = study_inputs("comparison", problem)
        if out is not None:
            plot = f"comparison.{plot_format}"
            extras = {plot: lambda: as_file(cndp_jax.plot_comparison(solutions), plot_format)}
            _write(
                out, "comparison", summary, comparison_tables(solutions, summary), extras, context
            )
    if json:
        print_json(summary, problem)
    else:
        print_comparison(console(), problem, summary)
        print_alerts(console(), *study_doubts(list(solutions.values())).values())
    _say_where(out, "comparison")
    exit_after(list(solutions.values()))


@contextmanager
def _claimed(out: Path | None, study: str, problem: "Problem", overwrite: bool) -> Iterator[None]:
    from cndp_jax.design.storing.fingerprint import fingerprint
    from cndp_jax.design.storing.folder import saved_header
    from cndp_jax.design.storing.studies import STUDY_FILES, set_aside_other_studies

    set_up_process()
    if out is None:
        yield
        return
    with claim(out, STUDY_FILES[study], overwrite):
        yield
        set_aside_other_studies(out, problem)
        with suppress(InputError):
            theirs, ours = saved_header(out)["inputs"], fingerprint(problem)
            if theirs and any(
                theirs.get(k) != ours[k] for k in ("network", "demand", "candidates")
            ):
                complain("Warning", f"{out} also holds the results of solving another problem")


def _keywords(context: Context) -> dict[str, Any]:
    """Those of the search, whose time limit leaves room for the plot."""
    from cndp_jax.design.forecast import drawing_seconds, kept_for

    keywords = opt.forwarded(context)
    if context.params["out"] is not None and (limit := keywords["time_limit"]):
        keywords["time_limit"] = limit - kept_for(drawing_seconds(), limit)
    return keywords


def _write(
    out: Path,
    study: str,
    summary: dict[str, Any],
    tables: Mapping[str, bytes],
    extras: Mapping[str, Callable[[], bytes]],
    context: Context,
) -> None:
    """The `extras` that fail, or that there is no time for, join the summary's warnings."""
    from cndp_jax.cli.deadline import in_time
    from cndp_jax.design.storing.studies import STUDY_FILES
    from cndp_jax.formats.tables.atomic import write_atomically
    from cndp_jax.formats.tables.outputs import replacing

    keep_if_interrupted(out, STUDY_FILES[study])
    with replacing(out, STUDY_FILES[study], last := f"{study}.json") as new:
        for name, content in {last: json_module.dumps(summary).encode(), **tables}.items():
            write_atomically(new / name, content)
        for name, make in extras.items():
            with new.optional(name):
                write_atomically(new / name, in_time(make, context.params["time_limit"]))
        if left_out := new.left_out():
            summary["warnings"] = [*summary["warnings"], *left_out]
            write_atomically(new / last, json_module.dumps(summary).encode())
    complain("Warning", *() if context.params["json"] else left_out)


def _say_where(out: Path | None, study: str) -> None:
    from cndp_jax.design.storing.studies import STUDY_FILES

    if out is None:
        say("Add --out DIR to save these results, with a plot.", stderr=True, style="dim")
    else:
        say(
            f"Wrote {', '.join(n for n in STUDY_FILES[study] if (out / n).is_file())} in {out}.",
            stderr=True,
        )
