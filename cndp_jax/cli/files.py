"""`cndp list`, `check`, `init`, `fetch` and `report`: the commands about files."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import cndp_jax
from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.signals import INTERRUPTED
from cndp_jax.cli.startup import claim, open_problem, set_up_process
from cndp_jax.cli.streams import complain, say
from cndp_jax.errors import InputError
from cndp_jax.ranges import require_ranges


def list_problems() -> None:
    """The problems and public networks that are known by name."""
    from cndp_jax.formats.problem.collection import NETWORKS
    from cndp_jax.formats.problem.load import named_problems

    say("Problems, for `cndp solve NAME`", style="bold")
    say(*(f"  {name:<17} {text}" for name, text in named_problems().items()), "")
    say("Public networks, for `cndp fetch NAME` and `cndp assign NAME`", style="bold")
    say(*(f"  {name:<26} {network.description}" for name, network in NETWORKS.items()))


def check(
    name: opt.OptionalProblem = None,
    links: opt.Links = None,
    demand: opt.Demand = None,
    nodes: opt.Nodes = None,
    settings: opt.ReadingSettings = None,
) -> None:
    """Show how a problem's files are understood, and every fault in them."""
    from cndp_jax.design.forecast import forecast
    from cndp_jax.equilibrium.placement import expected_memory
    from cndp_jax.report.inventory import inventory
    from cndp_jax.runtime.memory import GB

    changes = opt.parse_settings(settings)
    problem = open_problem(name, changes, False, links=links, demand=demand, nodes=nodes)
    needed = [expected_memory(problem, members) / GB for members in (1, 20)]
    memory = "Memory: about {:.2g} GB to assign, and {:.2g} GB for a default solve".format(*needed)
    say(*inventory(problem), memory, *forecast(problem))
    say(f"No faults. Warnings: {len(problem.source.warnings)}.", style="bold")


def init(
    given: Annotated[
        Path | None,
        Argument(
            metavar="[PROBLEM]", help="A problem file of your own, which only lacks candidates."
        ),
    ] = None,
    links: opt.Links = None,
    demand: opt.Demand = None,
    nodes: opt.Nodes = None,
    settings: opt.ReadingSettings = None,
    out: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="The problem file, by default problem.toml; or, with a PROBLEM, its candidates.",
        ),
    ] = None,
    count: Annotated[int, Option(help="How many links to list for widening.")] = 20,
    tolls: Annotated[int, Option(help="How many toll sites to propose as well.")] = 0,
    overwrite: opt.Overwrite = False,
) -> None:
    """Write a problem file, and a table of the most congested links as candidates."""
    from cndp_jax.design.toll_sites import toll_prospects
    from cndp_jax.formats.problem.candidates import UNWRITTEN
    from cndp_jax.formats.problem.source import ReadSource
    from cndp_jax.formats.writing.first_candidates import toll_site_columns, write_candidates
    from cndp_jax.formats.writing.starter import (
        candidates_beside,
        named_candidates,
        relative,
        untaken,
        write_starter,
    )
    from cndp_jax.model.given import NO_TOLL_WEIGHT
    from cndp_jax.runtime.clock import command_signalled

    require_ranges("init", count=count, tolls=tolls)
    if links is None and not (given and given.is_file()):
        raise InputError("give your network: a problem file, or --links FILE --demand FILE")
    changes, problem_file = opt.parse_settings(settings), given or out or Path("problem.toml")
    table, named = candidates_beside(problem_file), given and named_candidates(given)
    if named and not os.path.lexists(named):
        changes.setdefault("candidates", UNWRITTEN)
        table = named if named.suffix.lower() == ".csv" else table
    if given and out:
        if out.suffix.lower() != ".csv":
            raise InputError(f"--out {out}: {given} only lacks its candidates, so name a .csv file")
        table = out
    paths = untaken(*[problem_file] * (not given), table, overwrite=overwrite)
    problem = open_problem(
        str(given) if given else None, changes, False, links=links, demand=demand, nodes=nodes
    )
    if tolls and not problem.route_weights[:, 0].any():
        raise InputError(f"{NO_TOLL_WEIGHT}, as in --set toll_weight=1 for tolls in units of time")
    set_up_process()
    with claim(table.parent, [path.name for path in paths], overwrite, table.name):
        with progress("Finding the congested links", problem) as watcher:
            today = cndp_jax.assign(problem, gap=1e-5, progress=watcher)
            sites = toll_site_columns(problem, *toll_prospects(problem), tolls) if tolls else None
        if command_signalled.is_set():
            raise Exit(INTERRUPTED)
        if not today.gap_reached:
            complain(
                "Warning", f"congestion was ranked at a relative gap of {today.relative_gap:.1e}"
            )
        if given:
            assert isinstance(problem.source, ReadSource)
            write_candidates(problem, today.flow, table, count, sites, problem.source.settings)
            advice = (
                f' Put candidates = "{relative(table, given.parent)}" under [design] in {given}.'
            )
            say(f"Wrote {table}." + advice * (table != named))
        else:
            write_starter(
                problem, today.flow, problem_file, count=count, overwrite=overwrite, tolls=sites
            )
            say(f"Wrote {problem_file} and {table}.")
    say(
        f"The costs in {table} are placeholders. Put in your own, then run:"
        if count
        else "Next, run:",
        f"  cndp solve {problem_file} --out results",
    )


def fetch(
    name: Annotated[str, Argument(help="A public network from `cndp list`.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where to put it; by default your cache.")
    ] = None,
    source: Annotated[
        str | None, Option(help="A folder or URL that stands in for the collection.")
    ] = None,
) -> None:
    """Download a public network."""
    from cndp_jax.formats.problem import collection

    fetched = collection.fetch(name, out, source=source)
    say(*map(str, fetched.paths), "", f"Terms: {fetched.terms}", f"Cite: {fetched.citation}")
    if weights := collection.NETWORKS[fetched.name].settings:
        flags = " ".join(f"--set {key}={value}" for key, value in weights.items())
        say(f"Its published equilibrium needs {flags}, which its name implies.")


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="A solve's --out folder.")],
) -> None:
    """Rebuild report.html from a folder's result.json."""
    solution = cndp_jax.read_solution(folder)
    with claim(folder, ["report.html"], overwrite=True):
        cndp_jax.write_report(solution, folder / "report.html")
    say(f"Wrote {folder / 'report.html'}.")
