"""`use_cache`: keep compiled programs between processes."""

from os import PathLike
from pathlib import Path

from cndp_jax.formats.problem.collection import cache_folder
from cndp_jax.runtime.cache import keep_programs


def use_cache(folder: str | PathLike[str] | None = None) -> None:
    """Keep this package's compiled programs on disk, as the command line does.

    No JAX setting changes. Where JAX's own cache is on, that serves instead.

    Args:
        folder: They go to `compiled/` in it. By default `CNDP_CACHE_DIR`, or else the user's cache.
    """
    root = cache_folder().parent if folder is None else Path(folder).expanduser().resolve()
    keep_programs(root / "compiled")
