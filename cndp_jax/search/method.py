"""The interface that every method shares.

A generation is one or more phases. In each, `ask` proposes trials and `tell` takes their outcome.
`init` and `step` wrap those around an objective; the road driver calls them itself, so that it can
stop between the two and find more routes.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

from cndp_jax.errors import InputError
from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.randomness import Key
from cndp_jax.runtime.trees import choose, pick, tree_map
from cndp_jax.search.space import Space

Objective = Callable[[Array], Array]  # designs [members, variables] to values [members]


class Members(NamedTuple):
    """Designs with their values.

    Attributes:
        design: [members, variables].
        value: [members]; infinite until it is known.
        warm: What the objective wants back with a nearby design, such as flows; or None. It is a
            tree of arrays with the members on their first axis.
    """

    design: Array
    value: Array
    warm: Any

    def replaced(self, where: Array, rivals: "Members") -> "Members":
        """With some replaced by their rivals.

        Args:
            where: [members], true for those to replace.
            rivals: One for each member.
        """
        return choose(where, rivals, self)


class Trials(NamedTuple):
    """What `Method.ask` returns.

    Attributes:
        design: [trials, variables], each of which has been through `space.project`.
        warm: For each, the `warm` of the member to start from. Any is right, and a near one faster.
        active: [trials], false where nothing needs evaluating.
    """

    design: Array
    warm: Any
    active: Array


class Outcome(NamedTuple):
    """What `Method.tell` is given.

    Attributes:
        members: The trials with their values; infinite for those that were inactive or failed.
        gradient: [trials, variables], if the method `needs_gradient`.
        curvature: An estimate of the Hessian's diagonal, or None.
    """

    members: Members
    gradient: Array | None = None
    curvature: Array | None = None


class State(NamedTuple):
    """Where a search stands. A method changes `members` and `extra`, with `_replace`.

    Attributes:
        members: The population. `solve` returns the best member that any generation had.
        generation: The last one completed; -1 until the first population is evaluated.
        evaluations: So far.
        converged: Whether the stop rule has been met.
        extra: The method's own arrays, whose shapes and types never change.
        reference: The value of doing nothing and the least `scale`, where those are known.
    """

    members: Members
    generation: Array
    evaluations: Array
    converged: Array
    extra: Any = None
    reference: Array | None = None

    @property
    def scale(self) -> Array:
        """What a tolerance is a part of: the best design's saving, and at most its value."""
        best = self.best_value
        if self.reference is None:
            return abs(best)
        xp, (nothing, least) = namespace(best), self.reference
        return xp.minimum(abs(best), xp.maximum(abs(nothing - best), least))

    @property
    def best_value(self) -> Array:
        return self.members.value.min(axis=-1)

    @property
    def best_design(self) -> Array:
        best = self.members.value.argmin(axis=-1)[..., None, None]
        return namespace(best).take_along_axis(self.members.design, best, axis=-2)[..., 0, :]

    @property
    def mean_value(self) -> Array:
        value = self.members.value
        return value.mean(axis=-1, where=namespace(value).isfinite(value))


def improve(members: Members, slot: Array, rival: Members) -> tuple[Members, Array]:
    """Put one rival in `slot` if it is strictly better, and say whether it was."""
    better = rival.value < members.value[slot]
    is_slot = namespace(better).arange(len(members.value)) == slot
    return choose(is_slot & better, rival, members), better


def require(name: str, value: float, low: float, high: float = float("inf")) -> None:
    if not low <= value <= high or value == float("inf"):
        limits = f"at least {low}" if high == float("inf") else f"from {low} to {high}"
        raise InputError(f"{name} is {value}; it must be {limits}")


class Unset(int):
    """A size that nobody chose. It reads as the usual until problem and hardware are known."""


@dataclass(frozen=True, kw_only=True)
class Method(ABC):
    """A search and its settings. Instances are immutable, and static under `jit`.

    To add one, subclass this as a `@dataclass(frozen=True, kw_only=True)` whose fields are plain
    numbers with defaults, and write `ask` and `tell` as pure JAX functions. `begin` and `terminate`
    are optional. Set the class attribute `needs_gradient` to be told gradients.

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

    def __post_init__(self) -> None:
        require("population", self.population, self.least_population)
        require("generations", self.generations, 0, 2**29)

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
        from cndp_jax.search.jitted import step

        return step(self, key, state, objective, space)
