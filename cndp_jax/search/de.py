"""Differential evolution (Storn and Price, 1995), as in Section 3.1 of Baskan and Ceylan (2014)."""

from dataclasses import dataclass
from typing import ClassVar

import jax.numpy as jnp
from jax import Array

from cndp_jax.ranges import fields_of, require_ranges
from cndp_jax.search.breeding import breed
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.state import Outcome, State, Trials


@dataclass(frozen=True, kw_only=True)
class DE(Method):
    """Differential evolution, as Baskan and Ceylan use it.

    Args:
        population: NP, the members.
        generations: The most that it runs.
        mutation: F, the weight of a difference.
        crossover: CR, the chance that a variable comes from the mutant.
        tolerance: It stops when the best and the mean Z differ by less than this part of the
            saving, or of Z if that is less.
    """

    population: int = 10
    generations: int = 1000
    mutation: float = 0.8
    crossover: float = 0.8
    tolerance: float = 1e-3

    least_population = 4
    _traced: ClassVar[tuple[str, ...]] = "generations", "mutation", "crossover", "tolerance"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(**fields_of(self, "mutation", "crossover", "tolerance"))

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        return self._trials(key, state, space, mscr=1.0)

    def _trials(self, key: Array, state: State, space: Space, mscr: float) -> Trials:
        design, value, warm = state.members
        everyone = jnp.arange(self.population, dtype=jnp.int32)
        trial = breed(key, design, value, everyone, self.mutation, self.crossover, mscr)
        return Trials(space.project(trial), warm, jnp.ones(self.population, bool))

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        wins = outcome.members.value <= state.members.value  # Eq. 9
        return state._replace(members=state.members.replaced(wins, outcome.members))

    def _to_beat(self, state: State, turn: Array) -> Array:
        """[batch]: a trial with a higher value is dropped, so that value need not be exact."""
        return state.members.value

    def terminate(self, state: State) -> Array:
        spread = jnp.abs(state.best_value - state.members.value.mean())
        return spread < self.tolerance * state.scale  # Fig. 1, which has the best Z there
