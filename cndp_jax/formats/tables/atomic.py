"""Write a file so that a crash or a full disk never leaves half of it."""

import contextlib
import os
import time
import uuid
from collections.abc import Callable
from pathlib import Path

from cndp_jax.errors import InputError

WAITS = 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2  # seconds; a virus scanner or a backup lets go sooner


class LockedError(InputError):
    """Another program holds a file, as a spreadsheet does on Windows."""


def unique_name(stem: str) -> str:
    """Not from tempfile, whose files are private, and which can hang on Windows (cpython#66305)."""
    return f".{stem}.{uuid.uuid4().hex[:8]}.tmp"


def patiently(action: Callable[[], object], path: Path) -> None:
    """Replace or remove `path`, waiting for a lock on it."""
    for wait in (*WAITS, None):
        try:
            action()
            return
        except PermissionError as error:
            if wait is None:
                cause = f"{error.strerror or error}. Is it open in another program?"
                raise LockedError(f"cannot replace {path}: {cause}") from None
            time.sleep(wait)


def write_atomically(path: str | Path, data: bytes) -> None:
    """Replace `path` by `data`, creating its folder; on failure the old file stays intact."""
    target = Path(path)
    temporary = target.parent / unique_name(target.name)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        patiently(lambda: os.replace(temporary, target), target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def require_writable(folder: Path) -> None:
    """Create the folder, and try it out."""
    probe = folder / unique_name("probe")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.write_bytes(b"probe")
    except OSError as error:
        raise InputError(f"{folder}: cannot write to this folder: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            probe.unlink()
