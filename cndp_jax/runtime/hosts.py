"""Keep the hosts of a cluster in step. A lone host never imports JAX here.

They talk through the coordinator's key-value store, and not through XLA's collectives, which abort
the process when one party is a minute late.
"""

import io
import itertools
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from cndp_jax.errors import InputError

PATIENCE_MS = 7 * 24 * 3600 * 1000  # the coordinator's heartbeat notices a host that has died
FAILURE = b"failure: "  # arrays begin as a ZIP does
TOLD = "Every host of the cluster has been told."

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
    """Every host's arrays. All hosts must call this equally often, unless one fails `in_step`."""
    if host_count() == 1:
        return [list(arrays)]
    np.savez(buffer := io.BytesIO(), *arrays)
    messages = _messages(buffer.getvalue())
    for host, message in enumerate(messages):
        if message.startswith(FAILURE):
            error = InputError(f"host {host} failed: {message.removeprefix(FAILURE).decode()}")
            error.add_note(TOLD)
            raise error
    return [list(np.load(io.BytesIO(each)).values()) for each in messages]


def _messages(own: bytes) -> list[bytes]:
    store, number = _cluster().client, next(_exchanges)
    store.key_value_set_bytes(f"cndp/{number}/{host_index()}", own)
    keys = (f"cndp/{number}/{host}" for host in range(host_count()))
    messages = [store.blocking_key_value_get_bytes(key, PATIENCE_MS) for key in keys]
    if number:  # whoever has written this message has read the last
        store.key_value_delete(f"cndp/{number - 1}/{host_index()}")
    return messages


@contextmanager
def in_step() -> Iterator[None]:
    """An error inside takes the place of this host's next message, and so is raised on all."""
    try:
        yield
    except BaseException as error:
        if host_count() > 1 and TOLD not in getattr(error, "__notes__", ()):
            error.add_note(TOLD)
            cause = str(error) if isinstance(error, InputError) else repr(error)
            _messages(FAILURE + cause.encode(errors="backslashreplace"))
        raise
    agree(0)  # another host may yet fail, as in writing the results


def agree(*values: int) -> list[int]:
    """The largest of each value over all hosts, so that clocks and signals cannot part them."""
    if host_count() == 1:
        return list(values)
    return np.max(exchange([np.array(values, np.int64)]), axis=(0, 1)).tolist()


def least(*values: int) -> list[int]:
    return [-each for each in agree(*(-value for value in values))]
