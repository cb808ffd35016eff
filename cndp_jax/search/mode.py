"""Modified differential evolution: Section 3.2 and Fig. 1 of Baskan and Ceylan (2014)."""

from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.ranges import fields_of, require_ranges
from cndp_jax.runtime.backend import namespace
from cndp_jax.runtime.trees import pick
from cndp_jax.search.de import DE
from cndp_jax.search.method import require
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome, State, Trials, improve

TRIALS, PLUS_PROBE, MINUS_PROBE = range(3)


class Probe(NamedTuple):
    jump: Array  # dx
    pending: Array  # no probe of this generation has succeeded yet


@dataclass(frozen=True, kw_only=True)
class MODE(DE):
    """DE with a second mutation and a local search around the best.

    Args:
        population: NP, the members.
        generations: The most that it runs.
        mutation: F, the weight of a difference.
        crossover: CR, the chance that a variable comes from the mutant.
        tolerance: It stops when the best and the mean Z differ by less than this part of the
            saving, or of Z if that is less.
        mscr: The chance of the classic mutation.
        local_search: Whether to probe around the best member in each generation.
        jump_low: a1, the least of a probe's first steps.
        jump_high: a2, the most; by default half of each variable's range.
        shrink: Multiplies those steps in each generation.
    """

    mscr: float = 0.95
    local_search: bool = True
    jump_low: float = 0.0
    jump_high: float | None = None
    shrink: float = 0.9

    _traced = *DE._traced, "mscr", "jump_low", "jump_high", "shrink"
    _joins_the_last = (MINUS_PROBE,)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(**fields_of(self, "mscr", "shrink", "jump_low", "jump_high"))
        if self.jump_high is not None:
            require("jump_high", self.jump_high, self.jump_low)

    @property
    def phases(self) -> int:
        return 3 if self.local_search else 1

    def trial_count(self, phase: int) -> int:
        return self.population if phase == TRIALS else 1

    def begin(self, members: Members, space: Space) -> Probe:
        return Probe(0 * space.upper, namespace(members.value).bool_(False))

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        if phase == TRIALS:
            return self._trials(key, state, space, self.mscr)
        best = pick(state.members, state.members.value.argmin()[None])
        jump = state.extra.jump if phase == PLUS_PROBE else -state.extra.jump
        return Trials(space.project(best.design + jump), best.warm, state.extra.pending[None])

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        if phase == TRIALS:
            state = super().tell(key, state, outcome, space, phase)
            high = (space.upper - space.lower) / 2 if self.jump_high is None else self.jump_high
            fraction = jax.random.uniform(key, space.upper.shape, space.upper.dtype)
            scale = self.shrink ** state.generation.astype(fraction.dtype)
            jump = scale * (self.jump_low + fraction * (high - self.jump_low))
            return state._replace(extra=Probe(jump, jnp.bool_(True)))
        best = state.members.value.argmin()
        members, better = improve(state.members, best, pick(outcome.members, 0))
        return state._replace(members=members, extra=state.extra._replace(pending=~better))

    def _to_beat(self, state: State, turn: Array) -> Array:
        value = state.members.value
        return jnp.where(turn == TRIALS, value, value.min())
