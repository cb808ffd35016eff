"""Where a method's steps run: at once on the host, or compiled on a device."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from cndp_jax.design.searching import steps
from cndp_jax.equilibrium.placement import needs_devices
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.trees import tree_map
from cndp_jax.search.method import Method

if TYPE_CHECKING:
    from cndp_jax.runtime.devices import Hardware
    from cndp_jax.runtime.programs import Program

MOST_RUNS_ON_HOST = 8  # it takes them one by one
LEAST_OPTIMISED = 20_000  # trials times candidates; the steps of so few are compiled unoptimised

Arguments = tuple[steps.Task, steps.Progress, steps.Solved]


class Stepper:
    """On the host, so that a search needs neither JAX's import nor a compile to begin."""

    def __init__(self, method: Method, dtype: type = np.float64) -> None:
        self.method, self.dtype = method, dtype

    @np.errstate(all="ignore")
    def begin(self, task: steps.Task, starts: Floats) -> steps.Progress:
        return steps.begin(self.method, (task, starts))

    def outline(self, task: steps.Task, starts: Floats) -> steps.Progress:
        """Anything with the shapes and types of what `begin` returns."""
        return self.begin(task, starts)

    def prepare(self, example: Callable[[], Arguments]) -> None:
        """Do whatever `advance` needs that may raise Stopped."""

    @np.errstate(all="ignore")
    def advance(self, *arguments: Any) -> steps.Progress:
        return steps.advance(self.method, arguments)


class CompiledStepper(Stepper):
    def __init__(self, method: Method, hardware: "Hardware", clock: Clock) -> None:
        super().__init__(method, hardware.dtype)
        self.hardware, self._clock = hardware.at_most(1), clock
        self._advance: Callable[..., Any] | None = None

    def program(self, step: Callable[..., Any], arguments: tuple[Any, ...]) -> "Program":
        from cndp_jax.runtime.programs import Program

        task = arguments[0]
        is_small = len(task.seeds) * self.method.batch * len(task.space.upper) <= LEAST_OPTIMISED
        return Program.of(
            step, self.method, self.hardware, "none" if is_small else "full", arguments
        )

    def begin(self, task: steps.Task, starts: Floats) -> steps.Progress:
        leaves = self.program(steps.begin, (task, starts)).ready(self._clock)((task, starts))
        return _filled(self.outline(task, starts), leaves)

    def outline(self, task: steps.Task, starts: Floats) -> steps.Progress:
        import jax

        with self.hardware.scope():
            return jax.eval_shape(partial(steps.begin, self.method), (task, starts))

    def prepare(self, example: Callable[[], Arguments]) -> None:
        self._advance = self._advance or self.program(steps.advance, example()).ready(self._clock)

    def advance(self, *arguments: Any) -> steps.Progress:
        assert self._advance
        return _filled(arguments[1], self._advance(arguments))


def _filled(outline: steps.Progress, leaves: list[np.ndarray]) -> steps.Progress:
    rest = iter(leaves)
    return tree_map(lambda _: next(rest), outline)


def stepper_for(method: Method, runs: int, settings: SolverSettings, clock: Clock) -> Stepper:
    if method.runs_on_numpy and runs <= MOST_RUNS_ON_HOST and not needs_devices(settings):
        return Stepper(method)
    from cndp_jax.runtime.devices import Hardware

    return CompiledStepper(method, Hardware.find(settings.device, settings.precision), clock)
