"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) in a standard continuous form.

These are not the settings behind the paper's Table 2, which are unknown.
"""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.ranges import fields_of, require_ranges
from cndp_jax.runtime.trees import choose
from cndp_jax.search.breeding import below
from cndp_jax.search.method import Method, require
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome, State, Trials


@dataclass(frozen=True, kw_only=True)
class SA(Method):
    """Independent Metropolis chains, one move a generation. The members are their best points.

    The temperature is relative to the current value, and cools geometrically over `generations`.

    Args:
        population: The chains.
        generations: The most that it runs.
        first_temperature: At the start.
        last_temperature: At the end.
    """

    population: int = 1
    generations: int = 5000
    first_temperature: float = 0.05
    last_temperature: float = 1e-6

    _traced = "generations", "first_temperature", "last_temperature"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(**fields_of(self, "first_temperature", "last_temperature"))
        require("first_temperature", self.first_temperature, self.last_temperature)

    def temperature(self, state: State) -> Array:
        """It falls geometrically over the generations.

        Args:
            state: Where the search stands.
        """
        progress = state.generation.astype(state.members.value.dtype) / jnp.maximum(
            self.generations, 1
        )
        return self.first_temperature * (self.last_temperature / self.first_temperature) ** progress

    def begin(self, members: Members, space: Space) -> Members:
        return members

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        # A Gaussian move in one variable, narrowing as the temperature falls.
        current: Members = state.extra
        which_key, size_key = jax.random.split(key)
        shape, variables = (self.population, 1), len(space.upper)
        moved = below(jax.random.uniform(which_key, shape), variables) == jnp.arange(variables)
        width = 0.5 * (self.temperature(state) / self.first_temperature) ** 0.35
        move = width * jax.random.normal(size_key, shape, space.upper.dtype)
        design = current.design + moved * move * (space.upper - space.lower)
        return Trials(space.project(design), current.warm, jnp.ones(self.population, bool))

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        current, trial = state.extra, outcome.members
        luck = jax.random.exponential(key, (self.population,), trial.value.dtype)
        allowance = self.temperature(state) * jnp.abs(current.value) * luck
        return state._replace(
            members=choose(trial.value < state.members.value, trial, state.members),
            extra=choose(trial.value <= current.value + allowance, trial, current),
        )

    def terminate(self, state: State) -> Array:
        return state.generation >= self.generations
