"""MODE whose local search is a quasi-Newton descent on several trials at once.

The population holds local optima. Each descent starts from a MODE trial and competes with that
trial's target. When it ends, its lane takes the next target at once, so no lane waits for another.
"""

from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.search.de import breed
from cndp_jax.search.descent import Descent, advance, launch
from cndp_jax.search.method import (
    Members,
    Method,
    Outcome,
    State,
    Trials,
    Unset,
    choose,
    improve,
    pick,
    require,
)
from cndp_jax.search.space import Space

LEADER_PART = 1e-3  # of the tolerance: the least gain for which any descent goes on
CHASER_PART = 0.01  # of a descent's distance above the best: the gain it must add to that


class Lanes(NamedTuple):
    descent: Descent  # [lanes, ...]
    target: Array  # [lanes]
    launched: Array  # descents so far
    fruitless: Array  # descents ended since `record` was set
    record: Array


@dataclass(frozen=True, kw_only=True)
class Memetic(Method):
    """A generation is one evaluation, with its gradient, for each running descent."""

    population: int = 12
    generations: int = Unset(1000)
    patience: int = 48  # stop after this many descents in a row gain less than `tolerance`
    tolerance: float = 1e-5

    least_population = 4
    members_a_trial = 3
    generations_a_variable = 20
    needs_gradient = True

    def __post_init__(self) -> None:
        super().__post_init__()
        require("patience", self.patience, 1, 2**29)
        require("tolerance", self.tolerance, 0)

    @property
    def batch(self) -> int:
        return max(2, self.population // self.members_a_trial)

    def begin(self, members: Members, space: Space) -> Lanes:
        first = pick(members, slice(self.batch))
        descent = jax.vmap(launch)(first.design, first.warm)
        target = jnp.arange(self.batch, dtype=jnp.int32)
        return Lanes(descent, target, jnp.int32(self.batch), jnp.int32(0), first.value[0])

    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        descent = state.extra.descent
        return Trials(descent.trial, descent.point.warm, self._running(state.extra))

    def tell(self, key: Array, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        lanes: Lanes = state.extra
        running = self._running(lanes) | (state.generation < 0)
        descent = jax.vmap(advance, (0, 0, None))(lanes.descent, outcome, space)
        descent = choose(running, descent, lanes.descent)
        members = _record(state.members, lanes.target, descent.point)
        best = members.value.min()
        # A descent far above the best is dropped early; the leader is followed to the end.
        worthwhile = LEADER_PART * self.tolerance * jnp.abs(best)
        worthwhile += CHASER_PART * (descent.point.value - best)
        ended = ~(jnp.maximum(descent.pace, descent.promise) > worthwhile)
        ended &= self._running(lanes._replace(descent=descent))

        count = ended.sum(dtype=jnp.int32)
        target = (lanes.launched + jnp.cumsum(ended, dtype=jnp.int32) - 1) % self.population
        starts = self._starts(key, members, target, space)
        source = jnp.where(jnp.isinf(members.value[target]), members.value.argmin(), target)
        fresh = jax.vmap(launch)(starts, pick(members.warm, source))
        is_record = best + self.tolerance * jnp.abs(best) < lanes.record
        lanes = Lanes(
            choose(ended, fresh, descent),
            jnp.where(ended, target, lanes.target),
            lanes.launched + count,
            jnp.where(is_record, 0, lanes.fruitless + count),
            jnp.where(is_record, best, lanes.record),
        )
        return state._replace(members=members, extra=lanes)

    def _running(self, lanes: Lanes) -> Array:
        """Until it ends, the best first descent runs alone, so that a good design comes soon."""
        leads = jnp.arange(self.batch) == lanes.descent.point.value.argmin()
        return leads | (lanes.launched > self.batch)

    def _starts(self, key: Array, members: Members, target: Array, space: Space) -> Array:
        """MODE trials with dithered F and CR, and some variables drawn afresh."""
        design, value, _ = members
        breed_key, dither_key, renew_key, fresh_key = jax.random.split(key, 4)
        dither = jax.random.uniform(dither_key, (3, len(target), 1), design.dtype)
        trial = breed(breed_key, design, value, target, 0.5 + dither[0] / 2, dither[1], mscr=0.5)
        # From one variable in N to all of them, so that the population never collapses.
        rate = design.shape[1] ** -dither[2]
        renew, kind = jax.random.uniform(renew_key, (2, *trial.shape), design.dtype)
        fresh = jnp.where(kind < 0.5, space.lower, space.sample(fresh_key, len(target)))
        trial = jnp.where(renew < rate, fresh, trial)
        return space.project(choose(jnp.isinf(value[target]), design[target], trial))

    def terminate(self, state: State) -> Array:
        return state.extra.fruitless >= self.patience


def _record(members: Members, target: Array, points: Members) -> Members:
    """Eq. 9, a lane at a time, since two lanes may share a target."""

    def select(members: Members, lane: tuple[Array, Members]) -> tuple[Members, None]:
        return improve(members, *lane)[0], None

    return lax.scan(select, members, (target, points))[0]
