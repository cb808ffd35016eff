"""The interface that every method shares.

A generation is one or more phases. In each, `ask` proposes trials and `tell` takes their outcome.
`init` and `step` wrap those around an objective, and `solve` runs that same `step`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from cndp_jax.errors import InputError
from cndp_jax.ranges import require_ranges
from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.randomness import HostKey, Key
from cndp_jax.runtime.trees import pick, tree_map
from cndp_jax.search.generation import generation
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome, State, Trials

Objective = Callable[[Array], Array]  # designs [members, variables] to values [members]


def require(name: str, value: float, low: float, high: float = float("inf")) -> None:
    """For a bound that depends on the method, or on another of its settings."""
    if not low <= value <= high or value == float("inf"):
        limits = f"at least {low}" if high == float("inf") else f"from {low} to {high}"
        raise InputError(f"{name} is {value}; it must be {limits}")


class Unset(int):
    """A size that nobody chose. It reads as the usual until problem and hardware are known."""


@dataclass(frozen=True, kw_only=True)
class Method(ABC):
    """A search and its settings. Instances are immutable.

    To add one, subclass this as a `@dataclass(frozen=True, kw_only=True)` whose fields are plain
    numbers with defaults, and write `ask` and `tell` as pure JAX functions. `begin` and `terminate`
    are optional. Set the class attribute `needs_gradient` to be told gradients.
    A subclass's settings are static under `jit`, so that Python code can branch on them.

    Args:
        population: The members that it keeps, and the trials that it asks for at a time.
        generations: The most that `solve` runs; `step` itself never refuses.
    """

    population: int
    generations: int

    least_population: ClassVar[int] = 1
    members_a_trial: ClassVar[int] = 1  # the population over the batch
    generations_a_variable: ClassVar[int] = 0  # raises an unset limit
    needs_gradient: ClassVar[bool] = False
    runs_on_numpy: ClassVar[bool] = False  # as well as on JAX
    # A subclass inherits neither of these. The first are settings that compile nothing. The second
    # are phases that are solved with the one before, on which their designs do not depend.
    _traced: ClassVar[tuple[str, ...]] = ()
    _joins_the_last: ClassVar[tuple[int, ...]] = ()

    def __post_init__(self) -> None:
        require_ranges(population=self.population, generations=self.generations)
        require("population", self.population, self.least_population)

    @property
    def phases(self) -> int:
        """The rounds of `ask` and `tell` in a generation."""
        return 1

    @property
    def batch(self) -> int:
        """The most trials that `ask` returns."""
        return self.population

    def sized(self, variables: int, lanes: int) -> Self:
        """With its unset sizes settled, for hardware that solves `lanes` designs at once.

        Args:
            variables: Of the problem.
            lanes: For each run.
        """
        least = {
            "generations": self.generations_a_variable * variables,
            "population": self.members_a_trial * lanes,
        }
        unset = {name: size for name in least if isinstance(size := getattr(self, name), Unset)}
        return replace(self, **{name: max(int(size), least[name]) for name, size in unset.items()})

    def trial_count(self, phase: int) -> int:
        """The trials that `ask` returns; at most `batch`.

        Args:
            phase: From 0, within a generation.
        """
        return self.batch

    @abstractmethod
    def ask(self, key: Key, state: State, space: Space, phase: int) -> Trials:
        """The designs to evaluate next: `population` of them, unless `trial_count` differs.

        Args:
            key: For this call's random numbers.
            state: After the last `tell`.
            space: The bounds and the budget.
            phase: 0, unless the method gives a generation several `phases`.
        """

    @abstractmethod
    def tell(self, key: Key, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        """The state after some trials. The first are the random population itself.

        Args:
            key: For this call's random numbers.
            state: The one for which the trials were asked.
            outcome: The trials with their values.
            space: The bounds and the budget.
            phase: That of `ask`.
        """

    def begin(self, members: Members, space: Space) -> Any:
        """The method's own state, before anything is evaluated.

        Args:
            members: The first population.
            space: The bounds and the budget.
        """
        return None

    def terminate(self, state: State) -> Array:
        """The stop rule, asked after each generation.

        Args:
            state: After that generation.
        """
        return state.converged & False

    def is_running(self, state: State) -> Array:
        """Whether `solve` goes on.

        Args:
            state: After the last `tell`.
        """
        return ~state.converged & (state.generation < self.generations)

    def first_state(self, key: Key, space: Space, start: Array | None, warm: Any) -> State:
        """A random population headed by the designs in `start`. Generation 0 will evaluate it.

        Args:
            key: For this call's random numbers.
            space: The bounds and the budget.
            start: [designs, variables], or None.
            warm: One member's, which all begin with.
        """
        design = space.sample(key, self.population)
        xp = namespace(design)
        if start is not None:
            start = space.project(xp.asarray(start, design.dtype))
            design = xp.concatenate([start, design[len(start) :]])
        warm = tree_map(lambda one: xp.broadcast_to(one, (len(design), *one.shape)), warm)
        members = Members(design, xp.full(len(design), xp.inf, design.dtype), warm)
        extra = self.begin(members, space)
        return State(members, xp.int32(-1), xp.int32(0), xp.bool_(False), extra)

    def first_trials(self, state: State) -> Trials:
        """The work of generation 0.

        Args:
            state: From `first_state`.
        """
        first = pick(state.members, slice(self.batch))
        return Trials(first.design, first.warm, namespace(first.value).ones(self.batch, bool))

    def next_trials(self, key: Key, state: State, space: Space, phase: int) -> Trials:
        """`ask`. Generation 0 has no work after its `first_trials`.

        Args:
            key: For this call's random numbers.
            state: After the last `tell`.
            space: The bounds and the budget.
            phase: From 0, within a generation.
        """
        trials = self.ask(key, state, space, phase)
        wanted = self.trial_count(phase), len(space.upper)
        if not isinstance(trials, Trials):
            raise InputError(f"{type(self).__name__}.ask must return Trials(design, warm, active)")
        if trials.design.shape != wanted or trials.active.shape != wanted[:1]:
            raise InputError(
                f"{type(self).__name__}.ask returned designs of shape {trials.design.shape} and "
                f"active of shape {trials.active.shape}; they must be {wanted} and {wanted[:1]}. "
                "To evaluate fewer, set `active` to False for the others"
            )
        return trials._replace(active=trials.active & (state.generation >= 0))

    def next_state(
        self, key: Key, state: State, active: Array, outcome: Outcome, space: Space, phase: int
    ) -> State:
        """`tell`, with the bookkeeping. Only active trials count, and only they can win.

        Args:
            key: For this call's random numbers.
            state: The one for which the trials were asked.
            active: That of the trials.
            outcome: The trials with their values.
            space: The bounds and the budget.
            phase: That of `ask`.
        """
        xp, value = namespace(state.members.value), outcome.members.value
        value = xp.where(active & ~xp.isnan(value), value, xp.inf)
        outcome = outcome._replace(members=outcome.members._replace(value=value))
        state = self.tell(key, state, outcome, space, phase)
        state = state._replace(evaluations=state.evaluations + active.sum(dtype=xp.int32))
        if phase < self.phases - 1:
            return state
        state = state._replace(generation=state.generation + 1)
        return state._replace(converged=self.terminate(state) & (state.generation > 0))

    def init(
        self, key: Key, objective: Objective, space: Space, start: Array | None = None
    ) -> State:
        """Draw and evaluate the first population, in one jitted call.

        Args:
            key: A JAX random key.
            objective: From designs [members, variables] to values [members].
            space: The bounds and the budget.
            start: Designs to head the population.
        """
        from cndp_jax.search.jitted import init

        return init(self, key, objective, space, start)

    def step(self, key: Key, state: State, objective: Objective, space: Space) -> State:
        """One generation, in one jitted call.

        Args:
            key: A JAX random key, new for each generation.
            state: From `init` or the last step.
            objective: From designs [members, variables] to values [members].
            space: The bounds and the budget.
        """
        if isinstance(key, HostKey):
            return generation(self, key, state, objective, space)
        from cndp_jax.search.jitted import step

        return step(self, key, state, objective, space)
