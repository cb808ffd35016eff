"""What a search holds, and what passes between it and an objective."""

from typing import Any, NamedTuple

from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.trees import choose

# A trial's status: not wanted; left to another core; tried, but in need of the host; evaluated.
IDLE, LEFT, OPEN, KNOWN = range(4)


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


class TwoOutcomes(NamedTuple):
    """An `Outcome` with a second function's values and slopes, for a search that trades them."""

    members: Members
    gradient: Array
    curvature: Array
    measure: Array
    measure_gradient: Array
    measure_curvature: Array


class Pending(NamedTuple):
    """A generation that waits for values which its objective could not give."""

    turn: Array  # the next of its groups of phases; -1 for a search that is to stand still
    status: Array  # [batch]
    outcome: Outcome  # of that turn's trials, as far as it is known

    @property
    def is_waiting(self) -> Array:
        return ((self.status == LEFT) | (self.status == OPEN)).any(axis=-1)


class State(NamedTuple):
    """Where a search stands. A method changes `members` and `extra`, with `_replace`.

    Attributes:
        members: The population. `solve` returns the best member that any generation had.
        generation: The last one completed; -1 until the first population is evaluated.
        evaluations: So far.
        converged: Whether the stop rule has been met.
        extra: The method's own arrays, whose shapes and types never change.
        reference: The value of doing nothing and the least `scale`, where those are known.
        pending: Used by `solve`, whose objective can say that it lacks paths; else None.
    """

    members: Members
    generation: Array
    evaluations: Array
    converged: Array
    extra: Any = None
    reference: Array | None = None
    pending: Pending | None = None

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
