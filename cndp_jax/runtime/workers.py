"""Share work among the cores where it is too fine for threads, which take turns at the interpreter.

Worker processes only stand in for this one, and give the same bits. So they can be started when
the work turns out to be long, and dropped when they fail, without changing any result.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from cndp_jax.runtime.backend import out_of_time
from cndp_jax.runtime.memory import keep_freed_memory
from cndp_jax.runtime.threads import are_cores_taken, cores_taken

Result = TypeVar("Result")

START_AFTER = 0.03  # seconds of work that could have been shared
LEAST_ITEM = 0.0004  # seconds; sending less work takes as long as doing it
IDLE_SECONDS = 60  # after which a worker gives its memory back
POLL_SECONDS = 0.05
FAULTS = OSError, EOFError
# Elsewhere a pipe cannot be handed on; and inside another program, Python is not the executable.
CAN_START = os.name == "posix" and Path(sys.executable).name.lower().startswith("python")


class Worker:
    """A process that keeps the last shared arguments, so that only changes are sent."""

    def __init__(self, module: str) -> None:
        from multiprocessing import Pipe

        self._pipe, theirs = Pipe()
        code = f"from {__name__} import serve; serve({theirs.fileno()}, {module!r})"
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", code],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # Ctrl-C is for the parent to answer
            )
        self.is_started = False
        self._known: dict[int, Any] = {}

    def is_ready(self) -> bool:
        with contextlib.suppress(*FAULTS):
            self.is_started = self.is_started or (self._pipe.poll() and self._pipe.recv())
        return self.is_started

    def send(self, function: Any, shared: Sequence[Any], items: Sequence[Any]) -> None:
        news = {at: part for at, part in enumerate(shared) if self._known.get(at) is not part}
        self._known = dict(enumerate(shared))
        with contextlib.suppress(*FAULTS):  # `receive` finds it out
            self._pipe.send_bytes(pickle.dumps((function, len(shared), news, items), protocol=5))

    def receive(self) -> list[Any] | None:
        """None if it has failed, or time is up."""
        with contextlib.suppress(*FAULTS):
            while not self._pipe.poll(POLL_SECONDS):
                if out_of_time.get()():
                    return None
            return self._pipe.recv()
        return None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipe.close()


class Team:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.workers: list[Worker] = []
        self._shareable = self._item_seconds = 0.0

    def map(
        self, function: Callable[..., Result], shared: Sequence[Any], items: Any, most: int
    ) -> list[Result]:
        while self._shareable > START_AFTER and len(self.workers) < most:
            try:
                self.workers.append(Worker(function.__module__))
            except OSError:
                self._shareable = -float("inf")
        is_worthwhile = self._item_seconds > LEAST_ITEM
        helpers = [worker for worker in self.workers[:most] if is_worthwhile and worker.is_ready()]
        hands, results = len(helpers) + 1, list(items)
        busy = dict(enumerate(helpers, 1))
        try:
            for place, worker in busy.items():
                worker.send(function, shared, items[place::hands])
            began = time.perf_counter()
            with cores_taken() if busy else contextlib.nullcontext():
                results[::hands] = own = [function(*shared, item) for item in items[::hands]]
            self._note(time.perf_counter() - began, len(own))
            for place, worker in list(busy.items()):
                theirs = worker.receive()
                if theirs is None:
                    theirs = [function(*shared, item) for item in items[place::hands]]
                else:
                    del busy[place]
                results[place::hands] = theirs
        finally:
            self.dismiss(list(busy.values()))  # their late answers would be taken for others
        return results

    def _note(self, seconds: float, count: int) -> None:
        self._item_seconds += 0.2 * (seconds / count - self._item_seconds)
        self._shareable += seconds * (seconds / count > LEAST_ITEM)

    def dismiss(self, workers: list[Worker]) -> None:
        for worker in list(workers):
            self.workers.remove(worker)
            worker.stop()


@cache
def team(process: int) -> Team:
    """One a process: a forked child must leave its parent's workers alone."""
    own = Team()
    atexit.register(lambda: own.dismiss(own.workers if os.getpid() == process else []))
    return own


def map_on_workers(
    function: Callable[..., Result], shared: Sequence[Any], items: Sequence[Any], most: int
) -> list[Result]:
    """`function(*shared, item)` for each item, in order, with up to `most` workers to help.

    The `shared` arguments must never change: a worker gets each object only once.
    """
    own, most = team(os.getpid()), min(most, len(items) - 1)
    if most < 1 or not CAN_START or are_cores_taken.get() or not own.lock.acquire(blocking=False):
        return [function(*shared, item) for item in items]
    try:
        return own.map(function, shared, items, most)
    finally:
        own.lock.release()


def serve(descriptor: int, module: str) -> None:
    """A worker's life. Any error ends it, and its parent meets the same error for itself."""
    from multiprocessing.connection import Connection

    pipe: Any = Connection(descriptor)
    known: dict[int, Any] = {}
    keep_freed_memory()
    import_module(module)
    pipe.send(True)
    while pipe.poll(IDLE_SECONDS):
        function, count, news, items = pipe.recv()
        known |= news
        shared = [known[at] for at in range(count)]
        with cores_taken():
            pipe.send([function(*shared, item) for item in items])
