"""The methods that balance trips over given paths, under the names that users choose them by."""

import math
from dataclasses import dataclass, field

from cndp_jax.equilibrium.kernel import frank_wolfe, newton
from cndp_jax.equilibrium.kernel.iteration import Step


@dataclass(frozen=True)
class Kernel:
    """A step towards equilibrium. It may keep a state from one step to the next: see `Step`."""

    name: str
    step: Step = field(repr=False)
    iterations: int  # the fixed length of its loop
    least_gap: float  # that it reaches on any network, if it promises one

    @property
    def shows_errors(self) -> bool:
        """Whether one step gains so much that its change measures the error before it."""
        return self.least_gap < math.inf


NEWTON = Kernel("newton", newton.step, 12, 1e-12)
FRANK_WOLFE = Kernel("frank-wolfe", frank_wolfe.step, 1000, math.inf)
KERNELS = {each.name: each for each in (NEWTON, FRANK_WOLFE)}
