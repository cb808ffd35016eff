"""What a board asks of a programme: why each project is where it is, and what else would do."""

from dataclasses import dataclass

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.stages import Programme

ADD, DROP, DEFER, ADVANCE = "added", "dropped", "deferred", "advanced"


@dataclass(frozen=True)
class Change:
    """One project moved, while the rest of the programme stays as it is."""

    project: int  # its position in Problem.projects
    kind: str
    stage: int
    size: float
    gain: float  # the fall in Z
    error: float
    relative_gap: float
    breaks: tuple[str, ...]  # the rules and budgets that forbid it
    replaces: tuple[str, ...] = ()  # the alternatives that make way for it


@dataclass(frozen=True, eq=False)
class Rival:
    """Another programme, by project."""

    sizes: Floats
    stage: Ints
    objective: float
    error: float
    relative_gap: float

    @property
    def programme(self) -> Programme:
        return Programme(self.sizes, self.stage)


@dataclass(frozen=True, eq=False)
class Board:
    changes: tuple[Change, ...] = ()
    alternatives: tuple[Rival, ...] = ()  # after the best itself
    unforced: Rival | None = None  # the best, were no project forced
