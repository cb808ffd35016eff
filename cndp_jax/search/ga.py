"""A standard real-coded genetic algorithm, with blend crossover (Eshelman and Schaffer, 1993).

These are not the settings behind the paper's Table 2, which are unknown.
"""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.ranges import require_ranges
from cndp_jax.runtime.trees import pick
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.state import Outcome, State, Trials, improve


@dataclass(frozen=True, kw_only=True)
class GA(Method):
    """Binary tournaments, BLX-0.5 crossover, Gaussian mutation of one gene in N, and one elite.

    Args:
        population: The members.
        generations: The most that it runs.
        crossover: The chance of a blend.
        mutation: Its standard deviation, as a part of each variable's range.
    """

    population: int = 50
    generations: int = 200
    crossover: float = 0.9
    mutation: float = 0.1

    least_population = 2
    _traced = "generations", "crossover", "mutation"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges("ga", crossover=self.crossover, mutation=self.mutation)

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        design, value, warm = state.members
        keys = jax.random.split(key, 5)
        left, right = jax.random.randint(keys[0], (2, 2, self.population), 0, self.population)
        mother, father = jnp.where(value[left] <= value[right], left, right)
        blend = jax.random.uniform(keys[1], design.shape, design.dtype, -0.5, 1.5)
        crossed = jax.random.bernoulli(keys[2], self.crossover, (self.population, 1))
        child = design[mother] + crossed * blend * (design[father] - design[mother])
        mutated = jax.random.bernoulli(keys[3], 1 / design.shape[1], design.shape)
        noise = self.mutation * jax.random.normal(keys[4], design.shape, design.dtype)
        child += mutated * noise * (space.upper - space.lower)
        return Trials(space.project(child), pick(warm, mother), jnp.ones(self.population, bool))

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        elite = pick(state.members, state.members.value.argmin())
        children = outcome.members
        return state._replace(members=improve(children, children.value.argmax(), elite)[0])
