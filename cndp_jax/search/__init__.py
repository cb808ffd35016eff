"""Bounded minimisation of any batched objective, one module a method. Pure JAX."""

from cndp_jax.search.de import DE
from cndp_jax.search.ga import GA
from cndp_jax.search.memetic import Memetic
from cndp_jax.search.method import Method
from cndp_jax.search.mode import MODE
from cndp_jax.search.sa import SA

METHODS: dict[str, type[Method]] = {"memetic": Memetic, "mode": MODE, "de": DE, "sa": SA, "ga": GA}
