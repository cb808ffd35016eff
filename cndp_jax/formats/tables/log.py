"""The record of one load: what was opened, understood, doubted and refused."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.text import GUESSES, decode, guessed, read_bytes

FAULTS_REPORTED = 100


@dataclass(frozen=True, kw_only=True)
class TextSettings:
    encoding: str | None = None
    decimal: str | None = None
    ignore: str | Sequence[str] | None = None  # names of columns and of neighbouring files

    @property
    def ignored(self) -> list[str]:
        return [self.ignore] if isinstance(self.ignore, str) else list(self.ignore or ())

    def ignoring(self, *names: str) -> str:
        """The setting, as it is typed, with these added."""
        return f"ignore = {json.dumps([*self.ignored, *names], ensure_ascii=False)}"


@dataclass
class ReadingLog:
    """Readers add faults here and carry on where they can, so the user sees all at once."""

    settings: Any = field(default_factory=TextSettings)  # those, and whatever a reader adds
    files: dict[str, Path] = field(default_factory=dict)
    contents: dict[str, bytes] = field(default_factory=dict)
    sheets: dict[str, str] = field(default_factory=dict)  # by role, where one was chosen
    unused: list[str] = field(default_factory=list)  # by table, the columns that hold something
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    bad_settings: dict[str, str] = field(default_factory=dict)  # left out; each one's own fault

    def open(self, role: str, path: Path, limit: int | None = None) -> bytes:
        self.contents[role] = read_bytes(path, limit or limits.FILE_BYTES)
        self.files[role] = path.absolute()
        return self.contents[role]

    def text(self, role: str, path: Path) -> str:
        content = self.contents[role] if role in self.contents else self.open(role, path)
        text, encoding = decode(content, path, self.settings.encoding)
        if encoding in GUESSES and self.settings.encoding is None:
            self.warnings.append(guessed(path))
        return text

    def hashes(self) -> dict[str, str]:
        return {role: hashlib.sha256(data).hexdigest() for role, data in self.contents.items()}

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Keep the faults of a step that cannot finish."""
        try:
            yield
        except InputError as error:
            self.faults += error.faults

    @contextmanager
    def aside(self) -> Iterator[list[str]]:
        """Collect a step's faults apart, since they count only if its values turn out to matter."""
        kept, self.faults = self.faults, []
        try:
            with self.carrying_on():
                yield self.faults
        finally:
            self.faults = kept

    def _follows(self, fault: str) -> bool:
        """Whether it only asks for a setting that was given, with a bad value."""
        if fault in self.bad_settings.values():
            return False
        keys = (key for key in self.bad_settings if "_" in key)  # and so is no ordinary word
        return any(key in fault and f".{key} " not in fault for key in keys)

    def stop_on_faults(self) -> None:
        faults = [fault for fault in dict.fromkeys(self.faults) if not self._follows(fault)]
        if len(faults) > FAULTS_REPORTED:
            faults[FAULTS_REPORTED:] = ["... and more faults"]
        if faults:
            raise InputError(*faults)
