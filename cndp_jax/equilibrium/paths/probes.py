"""Designs that between them need most of the routes that any design will."""

import numpy as np

from cndp_jax.model.arrays import Floats


def probe_designs(upper: Floats, count: int) -> Floats:
    """A fixed sample of the box with its extreme corners, its faces and small designs."""
    random = np.random.default_rng(0)
    fraction = random.uniform(-0.25, 1.1, (count, len(upper))).clip(0, 1)
    fraction[::2] *= random.random((len(fraction[::2]), 1)) ** 2
    fraction[:2] = [[0], [1]]
    return fraction * upper


def probe_factors(shape: tuple[int, ...]) -> Floats:
    """Fixed factors on capacities [probes, ...]. Less of them all is like more trips."""
    whole = np.linspace(-0.2, 0.15, shape[0]).reshape(-1, *[1] * (len(shape) - 1))
    return np.exp(whole + np.random.default_rng(0).uniform(-0.05, 0.05, shape))
