"""The funding periods of a programme, and what is built in each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cndp_jax.model.appraisal import Appraisal
from cndp_jax.model.arrays import Floats, Ints


@dataclass(frozen=True)
class Stage:
    year: int  # in which its works open
    budget: float | None = None


class Programme(NamedTuple):
    """By project, on the last axis. A project with no size is never built, whatever its stage."""

    sizes: Floats
    stage: Ints

    @classmethod
    def at_once(cls, sizes: Floats) -> "Programme":
        return cls(sizes, np.zeros(sizes.shape, np.int64))

    @classmethod
    def stacked(cls, each: Sequence["Programme"]) -> "Programme":
        return cls(np.array([own.sizes for own in each]), np.array([own.stage for own in each]))

    @property
    def opening(self) -> Ints:
        """The stage, or -1 for never."""
        return np.where(self.sizes > 0, self.stage, -1)

    @property
    def key(self) -> bytes:
        return (self.sizes + 0.0).tobytes() + self.opening.tobytes()

    def networks(self, stage_count: int) -> Floats:
        """[..., stages, projects]: the sizes that are open in each stage."""
        is_open = self.stage[..., None, :] <= np.arange(stage_count)[:, None]
        return self.sizes[..., None, :] * is_open

    def changed(self, project: Ints | int, size: Floats | float, stage: Ints | int) -> "Programme":
        other = Programme(self.sizes.copy(), self.stage.copy())
        other.sizes[project], other.stage[project] = size, stage
        return other


def distinct_networks(networks: Floats) -> tuple[Floats, Ints]:
    """Of networks [programmes, stages, sizes]: each once, after doing nothing; and their places."""
    every = np.vstack([0 * networks[0, :1], *networks])
    distinct, place = np.unique(every, axis=0, return_inverse=True)
    return distinct, place.ravel()[1:].reshape(networks.shape[:2])


def stage_faults(stages: Sequence[Stage], appraisal: Appraisal) -> dict[int, str]:
    """What is wrong, by the position of the stage."""
    if not stages:
        return {}
    if appraisal.worth is None:
        return {0: "stages need an [appraisal], whose years and discount_rate weigh them"}
    first, found = stages[0].year, {}
    if appraisal.opening_year not in (None, first):
        found[0] = (
            f"the first stage opens in {first}, but appraisal.opening_year is "
            f"{appraisal.opening_year}; they must be the same"
        )
    last = first + int(appraisal.years or 0) - 1
    for at, (before, stage) in enumerate(pairwise(stages), 1):
        if stage.year <= before.year:
            found[at] = (
                f"the stage of {stage.year} follows that of {before.year}; "
                "each must have a later year than the one before"
            )
        elif stage.year > last:
            found[at] = f"the stage of {stage.year} opens after the appraisal's last year, {last}"
    return found
