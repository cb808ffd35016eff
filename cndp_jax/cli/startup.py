"""What a command does before it computes: read the problem, and set the process up."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from cndp_jax.cli.options import parse_settings
from cndp_jax.cli.progress import progress
from cndp_jax.cli.streams import complain
from cndp_jax.errors import InputError

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem


def open_problem(name: str, need_candidates: bool = True) -> "Problem":
    from cndp_jax.formats.problem.load import load

    with progress("Reading"):
        problem = load(name, need_candidates=need_candidates)
    complain("Warning", *problem.source.warnings)
    return problem


def open_network(
    name: str | None,
    links: Path | None,
    demand: Path | None,
    assignments: list[str] | None,
    nodes: Path | None = None,
) -> "Problem":
    """A problem by name, or a network straight from its files."""
    from cndp_jax.formats.problem.load import read_problem
    from cndp_jax.formats.settings import checked_settings

    if name is not None and not (links or demand or assignments):
        return open_problem(name, need_candidates=False)
    if name is not None or links is None:
        raise InputError("give either PROBLEM, or --links FILE with --demand FILE and any --set")
    settings = parse_settings(assignments)
    checked_settings(settings)
    with progress("Reading"):
        problem = read_problem(links, demand, nodes=nodes, **settings)
    complain("Warning", *problem.source.warnings)
    return problem


def set_up_process() -> None:
    """What a library may not do unasked: use a cache on disk, and tune the allocator."""
    from cndp_jax.api.caching import use_cache
    from cndp_jax.runtime.memory import keep_freed_memory

    use_cache()
    keep_freed_memory()
    warnings.showwarning = lambda message, *_, **__: complain("Warning", str(message))
