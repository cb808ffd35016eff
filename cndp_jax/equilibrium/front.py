"""The few parts of `kernel/` and `paths/` that the upper level may use.

An import contract keeps it out of those folders, and of `backends/` and `engines/`.
"""

from cndp_jax.equilibrium.kernel.links import NUDGE, Links, links_of
from cndp_jax.equilibrium.kernel.pricing import LEAST_LOAD, Pricing
from cndp_jax.equilibrium.kernel.rivals import LOOSEST_BEST, Rivals
from cndp_jax.equilibrium.paths.graph import Calibration, RoadGraph
from cndp_jax.equilibrium.paths.probes import probe_designs
from cndp_jax.equilibrium.paths.trees import Forest, Trees

__all__ = [
    "LEAST_LOAD",
    "LOOSEST_BEST",
    "NUDGE",
    "Calibration",
    "Forest",
    "Links",
    "Pricing",
    "Rivals",
    "RoadGraph",
    "Trees",
    "links_of",
    "probe_designs",
]
