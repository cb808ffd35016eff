"""Delay functions, one a file. To add one, subclass `Delay` and list it here."""

from cndp_jax.model.delays.akcelik import Akcelik
from cndp_jax.model.delays.bpr import Bpr
from cndp_jax.model.delays.bpr2 import Bpr2
from cndp_jax.model.delays.conical import Conical
from cndp_jax.model.delays.delay import Delay
from cndp_jax.model.delays.delay import Scaled as Scaled

DELAYS: dict[str, type[Delay]] = {"bpr": Bpr, "bpr2": Bpr2, "conical": Conical, "akcelik": Akcelik}
