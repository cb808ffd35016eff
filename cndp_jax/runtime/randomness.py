"""Random numbers from explicit keys: JAX's in compiled code, and NumPy's on the host."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.runtime.backend import Array, namespace

Key = Any  # JAX's, or a HostKey


@dataclass(frozen=True)
class HostKey:
    """Its methods stand in for the functions of `jax.random`. The streams differ."""

    entropy: tuple[int, ...]

    def fold_in(self, data: Array) -> "HostKey":
        return HostKey((*self.entropy, int(data) + 1))  # NumPy ignores trailing zeros

    def split(self, count: int = 2) -> list["HostKey"]:
        return [self.fold_in(index) for index in range(count)]

    def uniform(self, shape: tuple[int, ...], dtype: Any) -> Array:
        return np.random.default_rng(self.entropy).random(shape, dtype)


def randomness(key: Key) -> Any:
    """`jax.random`, or its stand-in for a host's key."""
    if isinstance(key, HostKey):
        return HostKey
    import jax.random

    return jax.random


def step_seeds(seeds: Array, tick: Array) -> Array:
    """From each run's seed, that of its step. Each use of JAX's generator is compiled anew."""
    if namespace(seeds) is np:
        return np.column_stack([seeds, np.full(len(seeds), int(tick) + 1)])
    import jax

    fold = jax.vmap(jax.vmap(jax.random.fold_in, (None, 0)), (0, None))
    return jax.random.key_data(fold(key_of(seeds), 2 * tick + np.arange(2, dtype=np.int32)))


def step_keys(seed: Array) -> tuple[Key, Key]:
    """Two, from one run's part of `step_seeds`."""
    first, second = key_of(seed).split() if namespace(seed) is np else map(key_of, seed)
    return first, second


def key_of(seed: Array) -> Key:
    """From two 32-bit words."""
    if namespace(seed) is np:
        return HostKey(tuple(seed.tolist()))
    import jax.random

    return jax.random.wrap_key_data(seed, impl="threefry2x32")
