"""Where compiled programs are kept between processes. Choosing it does not import JAX."""

import tempfile
import warnings
from functools import cache
from pathlib import Path

_chosen: Path | None = None


def keep_programs(folder: Path) -> None:
    global _chosen
    _chosen = folder


def programs_folder() -> Path | None:
    return _chosen and _switch_on(_chosen)


@cache
def _switch_on(folder: Path) -> Path | None:
    """Switch on JAX's persistent compilation cache, unless the folder cannot be written to."""
    import jax

    folder = Path(jax.config.values["jax_compilation_cache_dir"] or folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    # An entry cut short by a crash or a full disk is simply compiled again.
    warnings.filterwarnings("ignore", "Error (reading|writing) persistent compilation cache")
    jax.config.update("jax_compilation_cache_dir", str(folder))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)
    return folder
