"""Random numbers from explicit keys: one stream, whether JAX draws it or NumPy does."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.runtime.backend import Array, namespace

Key = Any  # JAX's, or a HostKey

WORD = 2**32 - 1
PARITY, ROTATIONS = 0x1BD11BDA, ((13, 15, 26, 6), (17, 29, 16, 24))


@dataclass(frozen=True)
class HostKey:
    """Its methods stand in for the functions of `jax.random`, and give the same bits.

    So a search can begin, or run whole, without the time that importing JAX takes.
    """

    words: tuple[int, int]

    def fold_in(self, data: Array) -> "HostKey":
        return HostKey(self._hashed(0, int(data)))

    def split(self, count: int = 2) -> list["HostKey"]:
        return [self.fold_in(index) for index in range(count)]

    def uniform(self, shape: tuple[int, ...], dtype: Any) -> Array:
        counts = np.arange(math.prod(shape), dtype=np.uint64).reshape(shape)
        high, low = self._hashed(0 * counts, counts)
        bits = (high << 32 | low) >> 12 if np.dtype(dtype) == np.float64 else (high ^ low) >> 9
        return bits.astype(dtype) * np.finfo(dtype).eps

    def _hashed(self, first: Any, second: Any) -> tuple[Any, Any]:
        """Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011)."""
        keys = *self.words, self.words[0] ^ self.words[1] ^ PARITY
        first, second = (first + keys[0]) & WORD, (second + keys[1]) & WORD
        for block in range(1, 6):
            for turn in ROTATIONS[(block - 1) % 2]:
                first = (first + second) & WORD
                second = ((second << turn | second >> 32 - turn) & WORD) ^ first
            first = (first + keys[block % 3]) & WORD
            second = (second + keys[(block + 1) % 3] + block) & WORD
        return first, second


def randomness(key: Key) -> Any:
    """`jax.random`, or its stand-in for a host's key."""
    if isinstance(key, HostKey):
        return HostKey
    import jax.random

    return jax.random


def key_of(seed: Array) -> Key:
    """From two 32-bit words."""
    if namespace(seed) is np:
        return HostKey(tuple(seed.tolist()))
    import jax.random

    return jax.random.wrap_key_data(seed, impl="threefry2x32")
