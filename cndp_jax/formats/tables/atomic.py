"""Write a file so that a crash or a full disk never leaves half of it."""

import contextlib
import os
import uuid
from pathlib import Path

from cndp_jax.errors import InputError


def write_atomically(path: str | Path, data: bytes) -> None:
    """Replace `path` by `data`, creating its folder; on failure the old file stays intact."""
    path = Path(path)
    # Not tempfile: its files are private to their owner, and results are meant to be handed on.
    temporary = path.parent / f".{path.name}.{uuid.uuid4().hex[:8]}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
