"""The interface that every method shares.

A generation is one or more phases. In each, `ask` proposes trials and `tell` takes their outcome.
`init` and `step` wrap those around an objective; the road driver calls them itself, so that it can
stop between the two and find more routes.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, NamedTuple, Self

import chex
import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.errors import InputError
from cndp_jax.search.space import Space

Objective = Callable[[Array], Array]  # designs [members, variables] to values [members]


class Members(NamedTuple):
    design: Array  # [members, variables]
    value: Array  # [members], +inf until known
    warm: Any  # what the objective wants back with a nearby design, such as flows; or None


class Trials(NamedTuple):
    design: Array
    warm: Any
    active: Array  # [trials], False where nothing needs evaluating


class Outcome(NamedTuple):
    members: Members
    gradient: Array | None = None
    curvature: Array | None = None  # an estimate of the Hessian's diagonal


class State(NamedTuple):
    members: Members
    generation: Array  # the last one completed
    evaluations: Array
    converged: Array
    extra: Any = None  # the method's own

    @property
    def best_value(self) -> Array:
        return self.members.value.min(axis=-1)

    @property
    def best_design(self) -> Array:
        best = self.members.value.argmin(axis=-1)[..., None, None]
        return jnp.take_along_axis(self.members.design, best, axis=-2)[..., 0, :]

    @property
    def mean_value(self) -> Array:
        return self.members.value.mean(axis=-1, where=jnp.isfinite(self.members.value))


def pick(tree: Any, index: Any) -> Any:
    """Index the first axis of every array in a tree."""
    return jax.tree.map(lambda values: values[index], tree)


def choose(condition: Array, new: Any, old: Any) -> Any:
    """`where` over two trees, with `condition` on their leading axes."""

    def where(new: Array, old: Array) -> Array:
        return jnp.where(jnp.expand_dims(condition, range(condition.ndim, old.ndim)), new, old)

    return jax.tree.map(where, new, old)


def improve(members: Members, slot: Array, rival: Members) -> tuple[Members, Array]:
    """Put one rival in `slot` if it is strictly better, and say whether it was."""
    better = rival.value < members.value[slot]
    winner = choose(better, rival, pick(members, slot))
    return jax.tree.map(lambda all_, one: all_.at[slot].set(one), members, winner), better


def require(name: str, value: float, low: float, high: float = float("inf")) -> None:
    if not low <= value <= high or value == float("inf"):
        limits = f"at least {low}" if high == float("inf") else f"from {low} to {high}"
        raise InputError(f"{name} is {value}; it must be {limits}")


class Unset(int):
    """A generation limit that nobody chose. It reads as the usual until the problem is known."""


@dataclass(frozen=True, kw_only=True)
class Method(ABC):
    """A method and its settings. Instances are immutable, and static under `jit`."""

    population: int
    generations: int  # the driver's limit; `step` itself never refuses

    least_population: ClassVar[int] = 1
    members_a_trial: ClassVar[int] = 1  # the population over the batch
    generations_a_variable: ClassVar[int] = 0  # raises an unset limit
    needs_gradient: ClassVar[bool] = False

    def __post_init__(self) -> None:
        require("population", self.population, self.least_population)
        require("generations", self.generations, 0, 2**29)

    @property
    def phases(self) -> int:
        return 1

    @property
    def batch(self) -> int:
        """The most trials that `ask` returns."""
        return self.population

    def for_variables(self, count: int) -> Self:
        """With its generation limit settled for a problem of this size. A given one stays."""
        if not isinstance(self.generations, Unset):
            return self
        return replace(
            self, generations=max(int(self.generations), self.generations_a_variable * count)
        )

    def trial_count(self, phase: int) -> int:
        return self.batch

    @abstractmethod
    def ask(self, key: Array, state: State, space: Space, phase: int) -> Trials: ...

    @abstractmethod
    def tell(
        self, key: Array, state: State, outcome: Outcome, space: Space, phase: int
    ) -> State: ...

    def begin(self, members: Members, space: Space) -> Any:
        """The method's own state, before anything is evaluated."""
        return None

    def terminate(self, state: State) -> Array:
        """The stop rule, asked after each generation."""
        return jnp.bool_(False)

    def is_running(self, state: State) -> Array:
        return ~state.converged & (state.generation < self.generations)

    def first_state(self, key: Array, space: Space, start: Array | None, warm: Any) -> State:
        """A random population headed by the designs in `start`. Generation 0 will evaluate it."""
        chex.assert_rank([space.lower, space.upper], 1)
        design = space.sample(key, self.population)
        if start is not None:
            design = design.at[: len(start)].set(space.project(start.astype(design.dtype)))
        warm = jax.tree.map(lambda one: jnp.broadcast_to(one, (len(design), *one.shape)), warm)
        members = Members(design, jnp.full(len(design), jnp.inf, design.dtype), warm)
        extra = self.begin(members, space)
        return State(members, jnp.int32(-1), jnp.int32(0), jnp.bool_(False), extra)

    def first_trials(self, state: State) -> Trials:
        first = pick(state.members, slice(self.batch))
        return Trials(first.design, first.warm, jnp.ones(self.batch, bool))

    def next_trials(self, key: Array, state: State, space: Space, phase: int) -> Trials:
        """`ask`. Generation 0 has no work after its `first_trials`."""
        trials = self.ask(key, state, space, phase)
        return trials._replace(active=trials.active & (state.generation >= 0))

    def next_state(
        self, key: Array, state: State, active: Array, outcome: Outcome, space: Space, phase: int
    ) -> State:
        """`tell`, with the bookkeeping. Only active trials count, and only they can win."""
        value = outcome.members.value
        value = jnp.where(active & ~jnp.isnan(value), value, jnp.inf)
        outcome = outcome._replace(members=outcome.members._replace(value=value))
        state = self.tell(key, state, outcome, space, phase)
        state = state._replace(evaluations=state.evaluations + active.sum(dtype=jnp.int32))
        if phase < self.phases - 1:
            return state
        state = state._replace(generation=state.generation + 1)
        return state._replace(converged=self.terminate(state) & (state.generation > 0))

    @partial(jax.jit, static_argnames=("self", "objective"))
    def init(
        self, key: Array, objective: Objective, space: Space, start: Array | None = None
    ) -> State:
        """Draw and evaluate the first population."""
        space = _in_floats(space)
        key, tell_key = jax.random.split(key)
        state = self.first_state(key, space, start, getattr(objective, "warm", None))
        trials = self.first_trials(state)
        outcome = self._try(objective, trials)
        state = self.next_state(tell_key, state, trials.active, outcome, space, 0)
        return state._replace(generation=jnp.int32(0))

    @partial(jax.jit, static_argnames=("self", "objective"))
    def step(self, key: Array, state: State, objective: Objective, space: Space) -> State:
        """One generation."""
        space = _in_floats(space)
        for phase, (ask_key, tell_key) in enumerate(jax.random.split(key, (self.phases, 2))):
            trials = self.next_trials(ask_key, state, space, phase)
            outcome = self._try(objective, trials)
            state = self.next_state(tell_key, state, trials.active, outcome, space, phase)
        return state

    def _try(self, objective: Any, trials: Trials) -> Outcome:
        """An objective with `warm` and `resume` continues from its parent's work."""

        def evaluate(design: Array) -> tuple[Array, Any]:
            if trials.warm is None:
                return objective(design), None
            return objective.resume(design, trials.warm, trials.active)

        gradient = None
        if self.needs_gradient:
            value, pull_back, warm = jax.vjp(evaluate, trials.design, has_aux=True)
            (gradient,) = pull_back(jnp.ones_like(value))
        else:
            value, warm = evaluate(trials.design)
        chex.assert_shape(value, (len(trials.design),))
        return Outcome(Members(trials.design, value.astype(trials.design.dtype), warm), gradient)


def _in_floats(space: Space) -> Space:
    lower, upper = jnp.asarray(space.lower), jnp.asarray(space.upper)
    dtype = jnp.result_type(lower, upper, 0.0)
    return space._replace(lower=lower.astype(dtype), upper=upper.astype(dtype))
