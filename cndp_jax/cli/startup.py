"""What a command does before it computes: read the problem, and set the process up."""

import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cndp_jax.cli import options as opt
from cndp_jax.cli.progress import progress
from cndp_jax.cli.streams import complain, say
from cndp_jax.errors import InputError

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem


def open_problem(
    name: str | None, changes: dict[str, Any], need_candidates: bool = True, **files: Path | None
) -> "Problem":
    """A problem by name, or a network straight from its files; with `--set` and `--nodes`."""
    from cndp_jax.formats.problem.load import load, read_problem
    from cndp_jax.formats.tables.text import files_read
    from cndp_jax.report.inventory import summary

    changes = changes | {role: path for role, path in files.items() if path is not None}
    has_neither = name is None and "links" not in changes
    has_both = name is not None and files.get("links") is not None  # `--set links=` is no rival
    if has_neither or has_both:
        raise InputError("give either PROBLEM, or --links FILE with --demand FILE")
    opt.check_reading_keys(changes)
    files_read.set(set())
    with progress("Reading"):
        if name is None:
            problem = read_problem(**changes)
        else:
            problem = load(name, need_candidates=need_candidates, **changes)
    say(*summary(problem), stderr=True, style="dim")
    complain("Warning", *problem.source.warnings)
    return problem


def claim(
    folder: Path | None,
    names: Sequence[str],
    overwrite: bool,
    only: str = "",
    unread: Sequence[Path] = (),
) -> AbstractContextManager[None]:
    """See `claimed`, which knows the files that the command has read. There may be no folder.

    `unread` are the inputs that it will read later.
    """
    from cndp_jax.formats.tables.outputs import claimed

    return nullcontext() if folder is None else claimed(folder, names, unread, overwrite, only=only)


def set_up_process() -> None:
    """What a library may not do unasked: use a cache on disk, and tune the allocator."""
    from cndp_jax.api.caching import use_cache
    from cndp_jax.runtime.memory import keep_freed_memory

    use_cache()
    keep_freed_memory()
    warnings.showwarning = lambda message, *_, **__: complain("Warning", str(message))
