"""One writer at a time in a folder, also on file systems that have no locks."""

import contextlib
import itertools
import os
import platform
import threading
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import require_writable, unique_name

LOCK_FILE = ".cndp.lock"
BEAT_SECONDS = 1.0
SILENT_BEATS = 10  # after which a marker's writer is taken to be dead


@contextlib.contextmanager
def locked(folder: Path, only: str = "") -> Iterator[None]:
    """The folder, or `only` one file in it. The lock lapses with the process, however that ends."""
    require_writable(folder)
    path = folder / (f".{only[:200]}{LOCK_FILE}" if only else LOCK_FILE)
    with (_system_lock if _has_locks(folder) else _marker)(path), _beating(path):
        yield


def _taken(path: Path) -> InputError:
    only = path.name.removesuffix(LOCK_FILE)[1:]
    return InputError(
        f"{path.parent / only}: another run is writing to this {'file' if only else 'folder'}, "
        f"and holds {path}. Wait for it, or choose another"
    )


def _has_locks(folder: Path) -> bool:
    """NFS and some cluster file systems refuse them, each with an error of its own."""
    if os.name != "posix":
        return True
    import fcntl

    probe = folder / unique_name("probe")
    try:
        with probe.open("wb") as file:
            fcntl.flock(file.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    finally:
        with contextlib.suppress(OSError):
            probe.unlink()
    return True


@contextlib.contextmanager
def _system_lock(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(path, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise _taken(path) from None
    except OSError as error:
        raise InputError(f"cannot lock {path}: {error.strerror}") from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):  # Windows refuses, and removes it on release
            path.unlink()
        lock.release()


@contextlib.contextmanager
def _marker(path: Path) -> Iterator[None]:
    try:
        if os.path.lexists(path):
            _clear_if_dead(path)
        path.touch(exist_ok=False)
    except FileExistsError:
        raise _taken(path) from None
    except OSError as error:
        raise InputError(f"cannot lock {path}: {error.strerror}") from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            path.unlink()


@contextlib.contextmanager
def _beating(path: Path) -> Iterator[None]:
    """Keep changing the file, for machines without locks to see. That needs no shared clock."""
    is_done = threading.Event()

    def beat(file: BinaryIO) -> None:
        for count in itertools.count():
            with contextlib.suppress(OSError):
                file.seek(0)
                file.write(f"{os.getpid()}\n{platform.node()}\n{count}\n".encode())
                os.fsync(file.fileno())
            if is_done.wait(BEAT_SECONDS):
                return

    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # Windows lets nobody else into a locked file
            heart = threading.Thread(
                target=beat, args=[stack.enter_context(path.open("r+b", 0))], daemon=True
            )
            heart.start()
            stack.callback(heart.join)
            stack.callback(is_done.set)
        yield


def _clear_if_dead(path: Path) -> None:
    with contextlib.suppress(FileNotFoundError):  # its writer has just finished
        first = path.read_bytes()
        for _ in range(SILENT_BEATS):
            time.sleep(BEAT_SECONDS)
            if path.read_bytes() != first:
                raise _taken(path)
        path.unlink()
        warnings.warn(f"{path} was left by a run that has stopped, so it is removed", stacklevel=2)
