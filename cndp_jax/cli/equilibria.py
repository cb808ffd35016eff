"""`cndp evaluate` and `cndp assign`."""

from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Option

import cndp_jax
from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.startup import claim, open_problem, set_up_process
from cndp_jax.cli.streams import complain, console, exit_with, keep_if_interrupted, print_json, say
from cndp_jax.errors import InputError

if TYPE_CHECKING:
    from cndp_jax.results.assignment import Assignment


def evaluate(
    context: Context,
    name: opt.ProblemName,
    designs: Annotated[
        Path,
        Argument(
            help="A CSV with candidate link ids as its header, and a design a row; "
            "or a programme.csv."
        ),
    ],
    nodes: opt.Nodes = None,
    settings: opt.ReadingSettings = None,
    gap: opt.Gap = 1e-8,
    time_limit: opt.TimeLimit = None,
    kernel: opt.Kernel = "newton",
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    incidence: opt.Incidence = "auto",
    memory: opt.Memory = None,
    cores: opt.Cores = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the ranking as CSV.")] = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """The objective of each of your own designs, the best first."""
    from cndp_jax.formats.results.json_values import evaluation_json
    from cndp_jax.formats.results.tables import evaluation_table
    from cndp_jax.formats.tables.atomic import write_atomically
    from cndp_jax.report.terminal import print_evaluation

    problem = open_problem(name, opt.parse_settings(settings), nodes=nodes)
    if out is not None and (out.is_dir() or not out.suffix):
        out /= "evaluation.csv"
    set_up_process()
    with claim(out.parent, [out.name], overwrite, out.name, [designs]) if out else nullcontext():
        with progress("Evaluating", problem) as watcher:
            result = cndp_jax.evaluate(problem, designs, **opt.forwarded(context), progress=watcher)
        if out is not None:
            keep_if_interrupted(out.parent, [out.name])
            write_atomically(out, evaluation_table(result))
    if json:
        print_json(evaluation_json(problem, result), problem)
    else:
        print_evaluation(console(), problem, result)
    exit_with(result.gap_reached, gap)


def assign(
    context: Context,
    name: opt.OptionalProblem = None,
    links: opt.Links = None,
    demand: opt.Demand = None,
    nodes: opt.Nodes = None,
    settings: opt.ReadingSettings = None,
    gap: opt.Gap = 1e-8,
    time_limit: opt.TimeLimit = None,
    kernel: opt.Kernel = "newton",
    device: opt.Device = "auto",
    precision: opt.Precision = "float64",
    memory: opt.Memory = None,
    cores: opt.Cores = None,
    system_optimum: Annotated[
        bool,
        Option("--system-optimum", help="The least-cost flows instead, and the price of anarchy."),
    ] = False,
    select_link: Annotated[
        list[str] | None,
        Option(metavar="ID", help="Show whose trips use this link. May be repeated."),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write link and turning flows to this folder.")
    ] = None,
    overwrite: opt.Overwrite = False,
    json: opt.Json = False,
) -> None:
    """The user equilibrium of a network as it stands."""
    from cndp_jax.equilibrium.settings import SolverSettings
    from cndp_jax.formats.results import assigned
    from cndp_jax.formats.results.json_values import assignment_json, selection_json
    from cndp_jax.report.terminal import print_assignment, print_selections

    changes = opt.parse_settings(settings)
    problem = open_problem(name, changes, False, links=links, demand=demand, nodes=nodes)
    keywords, selected, turns, notes = opt.forwarded(context), {}, {}, list[str]()
    if select_link and system_optimum:
        raise InputError(
            "--select-link traces an equilibrium's routes, so leave out --system-optimum"
        )
    if needs_routes := bool(select_link or out) and not system_optimum:
        from cndp_jax.api import routes

        chosen = routes.link_positions(problem, select_link or [])
        if kernel == "newton" and not opt.was_typed(context, "gap"):
            keywords["gap"] = gap = routes.SPLIT_GAP
    set_up_process()
    with claim(out, assigned.FILES, overwrite):
        with progress("Assigning", problem) as watcher:
            result = cndp_jax.assign(
                problem, system_optimum=system_optimum, **keywords, progress=watcher
            )
            if needs_routes:
                limits = SolverSettings(time_limit=time_limit, memory=memory, progress=watcher)
                split, notes = routes.traced(problem, result, limits)
                selected = routes.selections(split, chosen) if split else {}
                turns = split.turn_columns() if split and out else {}
        if out is not None:
            tables = assigned.tables(result, turns, selected)
            notes += _write_assignment(
                out, result, tables, time_limit, system_optimum or split is not None
            )
    if json:
        values = assignment_json(problem, result)
        values["warnings"] += notes
        print_json(
            values | ({"select_link": selection_json(selected)} if selected else {}), problem
        )
    else:
        print_assignment(console(), problem, result)
        print_selections(console(), selected)
        complain("Warning", *notes)
    exit_with(result.gap_reached, gap)


def _write_assignment(
    folder: Path,
    result: "Assignment",
    tables: Mapping[str, Any],
    time_limit: float | None,
    is_whole: bool,
) -> tuple[str, ...]:
    """Returns what has to be said of the files that are left out."""
    from cndp_jax.cli.deadline import in_time
    from cndp_jax.formats.results.assigned import FILES, FLOWS, PLOT
    from cndp_jax.formats.results.tables import as_csv
    from cndp_jax.formats.tables.atomic import write_atomically
    from cndp_jax.formats.tables.outputs import replacing
    from cndp_jax.report.style import png

    keep_if_interrupted(folder, FILES)
    with replacing(folder, FILES, FLOWS) as new:
        for name, table in tables.items():
            write_atomically(new / name, as_csv(table))
        with new.optional(PLOT):
            if result.validation:
                plot = in_time(lambda: png(cndp_jax.plot_counts(result)), time_limit)
                write_atomically(new / PLOT, plot)
        left_out = new.left_out(is_whole)
    say(f"Wrote {', '.join(tables)} in {folder}.", stderr=True)
    return left_out
