"""Keep the hosts of a cluster in step. A lone host never imports JAX here.

They talk through the coordinator's key-value store, and not through XLA's collectives, which abort
the process when one party is a minute late.
"""

import io
import itertools
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

PATIENCE_MS = 7 * 24 * 3600 * 1000  # the coordinator's heartbeat notices a host that has died

_exchanges = itertools.count()


def host_count() -> int:
    jax = sys.modules.get("jax")
    is_cluster = hasattr(jax, "distributed") and jax and jax.distributed.is_initialized()
    return _cluster().num_processes if is_cluster else 1


def host_index() -> int:
    return _cluster().process_id if host_count() > 1 else 0


def _cluster() -> Any:
    from jax._src.distributed import global_state

    return global_state


def exchange(arrays: Sequence[np.ndarray]) -> list[list[np.ndarray]]:
    """Every host's arrays. All hosts must call this equally often."""
    if host_count() == 1:
        return [list(arrays)]
    store, number, message = _cluster().client, next(_exchanges), io.BytesIO()
    np.savez(message, *arrays)
    store.key_value_set_bytes(f"cndp/{number}/{host_index()}", message.getvalue())
    keys = (f"cndp/{number}/{host}" for host in range(host_count()))
    messages = [store.blocking_key_value_get_bytes(key, PATIENCE_MS) for key in keys]
    if number:  # whoever has written this message has read the last
        store.key_value_delete(f"cndp/{number - 1}/{host_index()}")
    return [list(np.load(io.BytesIO(each)).values()) for each in messages]


def agree(*values: int) -> list[int]:
    """The largest of each value over all hosts, so that clocks and signals cannot part them."""
    if host_count() == 1:
        return list(values)
    return np.max(exchange([np.array(values, int)]), axis=(0, 1)).tolist()
