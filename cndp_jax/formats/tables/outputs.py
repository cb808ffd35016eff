"""A folder with one writer at a time, whose files are replaced together or not at all."""

import contextlib
import itertools
import os
import shutil
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import patiently, unique_name

SCRATCH = "cndp-results"


def present(folder: Path, names: Sequence[str]) -> list[Path]:
    return [folder / name for name in names if os.path.isfile(folder / name)]


def refuse_taken(folder: Path, names: Sequence[str], advice: str = "") -> None:
    if taken := present(folder, names):
        raise InputError(
            f"{folder} already holds {taken[0].name}. "
            f"Choose another folder, or pass --overwrite to replace it{advice}"
        )


def unused_folder(parent: Path, stem: str) -> Path:
    names = (parent / f"{stem}-{number}" for number in itertools.count(1))
    return next(path for path in names if not os.path.lexists(path))


def keep_aside(folder: Path, names: Sequence[str]) -> None:
    """Copy the files that an interrupted run will replace into a new subfolder, and say so."""
    aside = unused_folder(folder, "earlier")
    try:
        for path in present(folder, names):
            _duplicate(path, aside / path.relative_to(folder))
    except OSError as error:
        raise InputError(f"cannot write {aside}: {error.strerror or error}") from None
    warnings.warn(f"this run was interrupted, so the old one is kept in {aside}", stacklevel=3)


@contextlib.contextmanager
def optional(name: str) -> Iterator[None]:
    """Around the writing of a file that the others can do without."""
    try:
        yield
    except Exception as error:  # GDAL, SQLite and Matplotlib each fail in ways of their own
        cause = " ".join(str(error).split())[:300].rstrip(".") or type(error).__name__
        warnings.warn(f"{name} could not be written, and is left out: {cause}", stacklevel=3)


@contextlib.contextmanager
def replacing(folder: Path, outdated: Sequence[str], last: str, advice: str = "") -> Iterator[Path]:
    """Yields a scratch folder, whose files then move into the locked `folder`.

    The `outdated` files go, and the one named `last` comes in last. If any cannot be replaced, the
    old ones are put back, and the new ones stay whole in a subfolder.
    """
    scratch = folder / unique_name(SCRATCH)
    new, old = scratch / "new", scratch / "old"
    try:
        yield new
        try:
            _swap(folder, new, old, outdated, last)
        except (InputError, OSError) as error:
            os.rename(new, rescued := unused_folder(folder, "new"))
            cause = str(error)
            if isinstance(error, OSError):
                cause = f"cannot replace {error.filename2 or error.filename}: {error.strerror}."
            raise InputError(
                f"{cause} The old files are kept, and the new ones are in {rescued}.{advice}"
            ) from None
        for left in folder.glob(f".{SCRATCH}.*.tmp"):  # by a run that was killed
            shutil.rmtree(left, ignore_errors=True)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _swap(folder: Path, new: Path, old: Path, outdated: Sequence[str], last: str) -> None:
    fresh = [path.relative_to(new).as_posix() for path in new.rglob("*") if path.is_file()]
    stale = [name for name in outdated if name not in fresh and os.path.isfile(folder / name)]
    done = []
    try:
        for name in sorted([*fresh, *stale], key=lambda name: (name == last, name)):
            if os.path.isfile(folder / name):
                _duplicate(folder / name, old / name)
            _put(new / name, folder / name, old / "incoming")
            done.append(name)
    except BaseException:
        for name in done:
            _put(old / name, folder / name, old / "incoming")
        raise
    for subfolder in {(folder / name).parent for name in stale} - {folder}:
        with contextlib.suppress(OSError):
            subfolder.rmdir()


def _put(source: Path, target: Path, spare: Path) -> None:
    """Make `target` what `source` is, which may be absent. The source stays."""
    if not source.exists():
        return patiently(target.unlink, target)
    _duplicate(source, spare)
    target.parent.mkdir(exist_ok=True)
    patiently(partial(os.replace, spare, target), target)


def _duplicate(source: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.unlink(missing_ok=True)
    try:
        os.link(source, copy)
    except OSError:  # not every file system has hard links
        patiently(partial(shutil.copy2, source, copy), source)
