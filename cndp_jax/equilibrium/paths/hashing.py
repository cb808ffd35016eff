"""Hashes that tell paths and their differences apart."""

import numpy as np

from cndp_jax.model.arrays import Ints


def scramble(values: Ints) -> Ints:
    """The SplitMix64 finaliser: well-spread 64-bit hashes."""
    values = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))
