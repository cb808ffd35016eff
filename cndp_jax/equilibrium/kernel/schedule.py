"""When the loops of designs that are solved side by side end."""

from collections.abc import Callable
from functools import wraps
from types import ModuleType
from typing import Any, NamedTuple

from cndp_jax.runtime.backend import Array, Carry, fori_loop

Loop = Callable[..., Any]  # such as `while_loop`


def goes_on(patience: Array | None, moving: Array, entered: Array) -> Array:
    """Until that part of the designs that `entered` a loop are done; by default all."""
    return moving.any() if patience is None else (moving - (1 - patience) * entered).sum() > 0


class Schedule(NamedTuple):
    """By default a loop goes on until every design is done with it.

    Attributes:
        is_fixed: Loops take their usual turns and ask nothing, so a card never waits for the host.
        patience: The part of the designs that Newton's steps go on for.
        step_patience: The part of those in a step whose linear systems it goes on with.
        passes: How many times over the kernel may take its number of steps.
        is_thorough: A step lets every group's cheapest path come in, as one that measures an error
            must: a few trips that would take it can change everyone's time.
    """

    is_fixed: bool = False
    patience: Array | None = None
    step_patience: Array | None = None
    passes: int = 1
    is_thorough: Array = False

    def loop(self, adaptive: Loop, usual_turns: int) -> Loop:
        """A stand-in for that loop. Its steps must leave the designs that are done as they are."""

        def fixed(xp: ModuleType, _: object, step: Callable[[Carry], Carry], carry: Carry) -> Carry:
            return fori_loop(xp, usual_turns, wraps(step)(lambda _, now: step(now)), carry)

        return fixed if self.is_fixed else adaptive
