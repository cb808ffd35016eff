"""Where a run ended, before its design is certified."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.stages import Programme
from cndp_jax.results.findings import History
from cndp_jax.results.shared_doubts import KNOWN_TO
from cndp_jax.runtime.clock import Clock

TIE = 1e-4  # of the saving: designs that are known to be this close need no ranking
RIVALS = 3


class Ending(NamedTuple):
    sizes: Floats | None  # None if it solved no design
    flows: PathFlows  # one, to solve them from
    history: History
    assignments: int
    generations: int
    stop_reason: str
    lower_bound: float = -math.inf
    rival_bound: float = -math.inf  # on the Z of every other design, if all were listed
    untried: Floats | None = None  # in place of `sizes`: rounded from a design that was solved
    rivals: tuple[Floats, ...] = ()  # other sizes, which may prove better once solved closely
    claim: float = (
        -math.inf
    )  # the highest bound that a cut gave for `sizes`, as a check on the cuts

    stage: Ints | None = None  # by project, if they do not all open in the first
    alternatives: tuple[Programme, ...] = ()  # the next best that clearly differ

    @property
    def programme(self) -> Programme:
        assert self.sizes is not None
        return (
            Programme.at_once(self.sizes)
            if self.stage is None
            else Programme(self.sizes, self.stage)
        )

    @property
    def is_proven(self) -> bool:
        """Whether no design is left to solve or rule out."""
        return self.rival_bound > -math.inf


def one_after_another(
    count: int, runs: int, clock: Clock, search: Callable[[int, Ending | None], Ending]
) -> list[Ending]:
    """So many runs, which share the time. Each is given its position and the ending before it.

    A problem's `runs` stand together, and those that follow a proof only repeat it.
    """
    endings = list[Ending]()
    for run in range(count):
        if run % runs and endings[-1].is_proven:
            endings.append(endings[-1])
            continue
        with clock.part(1 / (count - run)):
            endings.append(search(run, endings[-1] if run else None))
    return endings


def leading_runs(endings: Sequence[Ending], runs: int) -> Ints:
    """The position of each problem's best run. A problem's `runs` stand together."""
    values = np.reshape([each.history.best.min(initial=np.inf) for each in endings], (-1, runs))
    return runs * np.arange(len(values)) + values.argmin(axis=1)


def near_rivals(sizes: Floats, distance: Floats, is_loose: Bools) -> tuple[Floats, ...]:
    """Of the designs that were solved more loosely than the best, those that may yet beat it.

    `distance` is each one's Z above the best, as a part of the saving.
    """
    near = np.flatnonzero((distance > TIE) & (distance < KNOWN_TO) & is_loose)
    return tuple(sizes[near[np.argsort(distance[near], kind="stable")[:RIVALS]]])
