"""Compiled programs, kept on disk between processes. Nothing here touches JAX or its settings.

An entry is a program's bytes after their SHA-256, so that XLA never sees a damaged one.
"""

import contextlib
import hashlib
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import write_atomically

MOST_BYTES = 256_000_000
SUFFIX = ".program"
OUTDATED = "trace-*", "jit_*-cache"  # the entries of earlier releases
DIGEST_BYTES = 32

_folder: Path | None = None


def keep_programs(folder: Path | None) -> None:
    global _folder
    _folder = folder


def entry_for(identity: str) -> Path | None:
    """Where the program belongs, if programs are kept."""
    return _folder and _folder / (hashlib.sha256(identity.encode()).hexdigest() + SUFFIX)


def load(entry: Path) -> bytes | None:
    """None if it is absent or damaged. Storing it again repairs it."""
    try:
        stored = entry.read_bytes()
    except OSError:
        return None
    program = stored[DIGEST_BYTES:]
    if stored[:DIGEST_BYTES] != _digest(entry, program):
        return None
    with contextlib.suppress(OSError):
        entry.touch()  # the entries that were used longest ago go first
    return program


def store(entry: Path, program: bytes) -> None:
    """A folder that cannot be written to only means compiling again."""
    with contextlib.suppress(InputError, OSError):
        write_atomically(entry, _digest(entry, program) + program)
        _trim(entry.parent)


def _digest(entry: Path, program: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + program).digest()


def _trim(folder: Path) -> None:
    unwanted, total = [path for pattern in OUTDATED for path in folder.glob(pattern)], 0
    entries = [(path.stat(), path) for path in folder.glob(f"*{SUFFIX}")]
    for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
        total += status.st_size
        unwanted += [path] if total > MOST_BYTES else []
    for path in unwanted:
        path.unlink(missing_ok=True)
