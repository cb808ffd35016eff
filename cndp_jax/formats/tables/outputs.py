"""Where a command writes: one writer at a time, no input replaced, and no old result lost."""

import contextlib
import itertools
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import patiently, unique_name
from cndp_jax.formats.tables.locks import locked
from cndp_jax.formats.tables.text import files_read

SCRATCH = "cndp-results"


@contextlib.contextmanager
def claimed(
    folder: Path,
    names: Sequence[str],
    inputs: Iterable[Path],
    overwrite: bool,
    advice: str = "",
    only: str = "",
) -> Iterator[None]:
    """Around all the work whose files will have those `names`. It locks the folder, or `only` one
    of them. No name may be one of the `inputs`, or any other file that the command has read.
    """
    with locked(folder, only):
        refuse_inputs(folder, names, inputs)
        if not overwrite and (taken := present(folder, names)):
            raise InputError(
                f"{folder} already holds {taken[0].name}. Choose another "
                f"{'name' if only else 'folder'}, or pass --overwrite to replace it{advice}"
            )
        yield


def refuse_inputs(folder: Path, names: Sequence[str], inputs: Iterable[Path]) -> None:
    """By the files themselves, so that no link or other spelling of a path hides one."""
    for path, read in itertools.product(
        present(folder, names), {*inputs, *(files_read.get() or ())}
    ):
        if os.path.exists(read) and os.path.samefile(path, read):
            raise InputError(
                f"{path} is one of the inputs, and an input is never replaced. "
                "Write somewhere else, or read from a copy"
            )


def present(folder: Path, names: Sequence[str]) -> list[Path]:
    return [folder / name for name in names if os.path.isfile(folder / name)]


def unused_folder(parent: Path, stem: str) -> Path:
    names = (parent / f"{stem}-{number}" for number in itertools.count(1))
    return next(path for path in names if not os.path.lexists(path))


def keep_aside(folder: Path, names: Sequence[str]) -> Path:
    """Copy the files that are about to be replaced into a new subfolder."""
    aside = unused_folder(folder, "earlier")
    try:
        for path in present(folder, names):
            _duplicate(path, aside / path.relative_to(folder))
    except OSError as error:
        raise InputError(f"cannot write {aside}: {error.strerror or error}") from None
    return aside


def keep_for_interrupted(folder: Path, names: Sequence[str]) -> None:
    """Results that were cut short are no replacement for the earlier ones."""
    if present(folder, names):
        aside = keep_aside(folder, names)
        warnings.warn(f"this run was interrupted, so the old one is kept in {aside}", stacklevel=3)


@dataclass
class Draft:
    """New files, which wait in `path` until they can replace the `outdated` ones in `folder`."""

    path: Path
    folder: Path
    outdated: Sequence[str] = ()
    faults: list[str] = field(default_factory=list)  # sentences about what is left out

    def __truediv__(self, name: str) -> Path:
        return self.path / name

    @contextlib.contextmanager
    def optional(self, name: str) -> Iterator[None]:
        """Around the writing of files that the others can do without. All are written, or none."""
        before = set(self.path.rglob("*"))
        try:
            yield
        except Exception as error:  # GDAL, SQLite and Matplotlib each fail in ways of their own
            for path in set(self.path.rglob("*")) - before:
                if path.is_file():
                    path.unlink()
            cause = " ".join(str(error).replace(str(self.path), str(self.folder)).split())
            cause = cause[:300].rstrip(".") or type(error).__name__
            self.faults.append(f"{name} could not be written, and is left out: {cause}.")

    def left_out(self, is_whole: bool = True) -> tuple[str, ...]:
        """Sentences for the warnings, once all else is written. If a file failed, or the work
        was not whole, the old files that have no replacement are kept aside.
        """
        old = [name for name in self.outdated if not os.path.exists(self / name)]
        if (is_whole and not self.faults) or not (lost := present(self.folder, old)):
            return tuple(self.faults)
        names = ", ".join(path.relative_to(self.folder).as_posix() for path in lost)
        aside = keep_aside(self.folder, old)
        return (
            *self.faults,
            f"These earlier files have no replacement, so they are kept in {aside}: {names}.",
        )


@contextlib.contextmanager
def replacing(
    folder: Path, outdated: Sequence[str], last: str, advice: str = ""
) -> Iterator[Draft]:
    """Yields a draft, whose files then move into the claimed `folder`.

    The `outdated` files go, and the one named `last` comes in last. If any cannot be replaced, the
    old ones are put back, and the new ones stay whole in a subfolder.
    """
    scratch = folder / unique_name(SCRATCH)
    new, old = scratch / "new", scratch / "old"
    try:
        yield Draft(new, folder, outdated)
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
