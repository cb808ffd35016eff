"""Differential evolution (Storn and Price, 1995), as in Section 3.1 of Baskan and Ceylan (2014)."""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.search.method import Method, Outcome, State, Trials, choose, require
from cndp_jax.search.space import Space


def below(uniform: Array, count: int) -> Array:
    """Uniform draws in [0, 1) as whole numbers below `count`."""
    return jnp.minimum((uniform * count).astype(jnp.int32), count - 1)


def partners(uniform: Array, target: Array, population: int) -> tuple[Array, Array, Array]:
    """From draws [targets, 3], three members for each target: distinct, and not the target."""
    taken = [target]  # in rising order
    chosen = []
    for draw in range(3):
        member = below(uniform[:, draw], population - len(taken))
        for other in taken:
            member += member >= other
        chosen.append(member)
        for place, other in enumerate(taken):
            taken[place], member = jnp.minimum(other, member), jnp.maximum(other, member)
        taken.append(member)
    return chosen[0], chosen[1], chosen[2]


def breed(
    key: Array,
    design: Array,
    value: Array,
    target: Array,
    mutation: Array | float,
    crossover: Array | float,
    mscr: float,
) -> Array:
    """Trial vectors for the targets, before clipping. With mscr = 1, Eq. 10 is Eq. 7."""
    population, variables = design.shape
    uniform = jax.random.uniform(key, (len(target), 5 + variables), jnp.float32)
    first, second, third = partners(uniform[:, :3], target, population)
    classic = uniform[:, 3] < mscr
    plus, minus = jnp.where(classic, second, value.argmin()), jnp.where(classic, third, second)
    mutant = design[first] + mutation * (design[plus] - design[minus])  # Eqs. 7 and 10
    forced = below(uniform[:, 4:5], variables) == jnp.arange(variables)
    return jnp.where((uniform[:, 5:] <= crossover) | forced, mutant, design[target])  # Eq. 8


@dataclass(frozen=True, kw_only=True)
class DE(Method):
    population: int = 10  # NP
    generations: int = 1000  # MGN
    mutation: float = 0.8  # F
    crossover: float = 0.8  # CR
    tolerance: float = 1e-3  # of the stop rule

    least_population = 4

    def __post_init__(self) -> None:
        super().__post_init__()
        require("mutation", self.mutation, 0, 2)
        require("crossover", self.crossover, 0, 1)
        require("tolerance", self.tolerance, 0)

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        return self._trials(key, state, space, mscr=1.0)

    def _trials(self, key: Array, state: State, space: Space, mscr: float) -> Trials:
        design, value, warm = state.members
        everyone = jnp.arange(self.population, dtype=jnp.int32)
        trial = breed(key, design, value, everyone, self.mutation, self.crossover, mscr)
        return Trials(space.project(trial), warm, jnp.ones(self.population, bool))

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        wins = outcome.members.value <= state.members.value  # Eq. 9
        return state._replace(members=choose(wins, outcome.members, state.members))

    def terminate(self, state: State) -> Array:
        spread = jnp.abs(state.best_value - state.members.value.mean())
        return spread < self.tolerance * jnp.abs(state.best_value)  # Fig. 1
