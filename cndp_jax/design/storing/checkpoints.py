"""What a run has saved, and when it saves again."""

import contextlib
from collections.abc import Iterator

from cndp_jax.design.storing import saved
from cndp_jax.design.storing.folder import RunFolder
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.stored import flows_arrays
from cndp_jax.errors import InputError
from cndp_jax.formats.results.checkpoint import damaged
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.hosts import agree

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_PATIENCE = 20  # times as long between checkpoints as one takes to write


class Checkpoints:
    """Without a folder, there are none."""

    def __init__(self, folder: RunFolder | None, clock: Clock) -> None:
        self.folder, self._clock, self._due = folder, clock, 0.0
        self.earlier: saved.Arrays = folder.arrays if folder else {}  # of the run that it resumes
        self.finished: saved.Arrays = {}  # the stages that need no repeating
        self._saved: saved.Arrays = {}  # with the search and its flows
        # What follows the search holds whatever becomes of that, so it is carried over.
        self._later = {k: v for k, v in self.earlier.items() if k.startswith(saved.LATER)}

    @property
    def has_search(self) -> bool:
        return "log" in self.earlier

    def is_due(self) -> bool:
        return bool(self.folder and agree(self._clock.seconds >= self._due)[0])

    def save(self, flows: PathFlows, search: saved.Arrays | None = None) -> None:
        if self.folder:
            self._saved = self.finished | flows_arrays(flows) | (search or {})
            self.folder.save(self._saved | self._later)

    def save_search(self, flows: PathFlows, search: saved.Arrays) -> None:
        with self._paced():
            self.save(flows, search)

    def save_later(self, arrays: saved.Arrays) -> None:
        """A proof, a tree of boxes or the record of a programme, beside what was saved last."""
        # A proof may follow the search for a programme, whose record it keeps.
        kept = {k: v for k, v in self._later.items() if k.startswith(saved.PROGRAMME)}
        arrays = self._later = kept | arrays
        if self.folder:
            before = {k: v for k, v in self.earlier.items() if not k.startswith(saved.LATER)}
            with self._paced():
                self.folder.save((self._saved or before) | arrays)

    @contextlib.contextmanager
    def _paced(self) -> Iterator[None]:
        began = self._clock.seconds
        yield
        pause = CHECKPOINT_PATIENCE * (self._clock.seconds - began)
        self._due = began + max(CHECKPOINT_SECONDS, pause)

    @contextlib.contextmanager
    def reading(self) -> Iterator[saved.Arrays]:
        try:
            yield self.earlier
        except (KeyError, ValueError, IndexError, TypeError) as error:
            if not self.folder or isinstance(error, InputError):
                raise
            raise damaged(self.folder.path) from error

    def refusal(self, cause: str) -> InputError:
        assert self.folder
        return InputError(
            f"{self.folder.path}: {cause}. Restore it, or start again in another folder"
        )
