"""When to stop early: the time limit, Ctrl-C and SIGTERM. And how far the work has come."""

import ctypes
import math
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from types import FrameType
from typing import Any, NamedTuple, TypeVar

from cndp_jax.runtime.backend import out_of_time
from cndp_jax.runtime.hosts import agree, host_count

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_THREADS = 1024  # they start as they are needed, so abandoned work holds up no other
POLL_SECONDS = 0.05
ECHO_SECONDS = 0.1  # `timeout` and other wrappers send one signal twice
ENDING_SECONDS = 0.25  # for a command to start Python, print its results and end
MOMENT = 0.2  # seconds; a small problem is solved in full, however short the limit

# Set by the command line. Its time limit counts from its start, on `time.perf_counter`.
command_began: ContextVar[float | None] = ContextVar("command_began", default=None)
on_signal: ContextVar[Callable[[], object]] = ContextVar("on_signal", default=lambda: None)
command_signalled = threading.Event()
_at_work: dict[Future[Any], "_Errand"] = {}


class Stopped(Exception):
    """The stage ended while it was waiting."""


class _Abandoned(BaseException):
    """Like Ctrl-C, it passes through code that catches errors."""


class _Errand:
    """Work in another thread."""

    def __init__(self) -> None:
        self._lock, self._thread = threading.Lock(), list[int]()
        self.is_called_off = False

    def run(self, work: Callable[[], Result]) -> Result:
        try:
            self._thread.append(threading.get_ident())
            return work()
        finally:
            with self._lock:
                self._thread.clear()

    def call_off(self) -> None:
        """At its next line of Python. Until then it would take turns at the interpreter."""
        with self._lock:
            self.is_called_off = True
            while self._thread:
                thread = ctypes.c_ulong(self._thread.pop())
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Abandoned))


def check_time() -> None:
    """For work that has no clock at hand: raise Stopped if the stage that it is in has ended."""
    if out_of_time.get()():
        raise Stopped


def _first_of(waiting: deque[Item]) -> Item | None:
    try:
        return waiting.popleft()
    except IndexError:  # another thread may empty it at any time
        return None


def is_at_work(outcome: Future[Any]) -> bool:
    """Whether it is still to come, and has not been called off."""
    errand = _at_work.get(outcome)
    return bool(errand and not errand.is_called_off)


def has_abandoned_work() -> bool:
    return bool(_at_work)


@cache
def _background(process: int) -> ThreadPoolExecutor:
    """One a process. Python waits for it at exit, since XLA may crash if shut down at work."""
    return ThreadPoolExecutor(MOST_THREADS, "cndp-background")


def warn_each_time(message: str) -> None:
    """At the caller's line. `warnings.warn` would be silent the second time round a loop."""
    frame, own = sys._getframe(), (__name__.partition(".")[0], "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in own:
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "")
    warnings.warn_explicit(message, UserWarning, frame.f_code.co_filename, frame.f_lineno, module)


class Status(NamedTuple):
    """What a progress callback is told."""

    stage: str  # such as "assign", "evaluate", "baseline", "bound", "search" or "certify"
    generation: int = 0
    generations: int = 0
    assignments: int = 0
    best: float = math.inf  # until a design has been evaluated
    gap: float = math.inf  # the true gap of what is being solved, once it is known
    lower_bound: float = -math.inf  # on Z, while it works towards an optimality gap
    boxes: int = 0  # that branch and bound has solved


class Clock:
    """Work is done in stages, each of which may use a part of the time limit."""

    def __init__(self, limit: float | None, progress: Callable[[Status], None] | None) -> None:
        self._began = time.perf_counter()
        began = command_began.get()
        self._lead = 0.0 if began is None else self._began - began + ENDING_SECONDS
        self.limit = math.inf if limit is None else limit
        self._progress = progress
        self._deadline, self._grace = math.inf, 0.0
        self._signalled = math.inf  # when
        self.status = Status("")

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def left(self) -> float:
        return self.limit - self._lead - self.seconds

    def limit_for(self, part: float) -> float:
        """The limit for a clock that starts now, and may use that `part` of what is left."""
        spent = 0 if command_began.get() is None else self.limit - self.left
        return max(spent + part * self.left, 1e-9)

    @contextmanager
    def stage(self, name: str, seconds: float, grace: float = 0) -> Iterator[None]:
        """A stage of up to `seconds`. It has at least its `grace`, even after a signal."""
        outer = self._deadline, self._grace
        self._deadline, self._grace = self.seconds + seconds, self.seconds + grace
        # Hosts cannot agree from inside a kernel's loops, so on a cluster those run to their end.
        token = out_of_time.set(self._is_over if host_count() == 1 else lambda: False)
        try:
            self.report(stage=name, gap=math.inf)
            yield
        except BaseException:
            self._signalled, outer = 0.0, (0.0, 0.0)  # other threads may still be at work
            raise
        finally:
            out_of_time.reset(token)
            self._deadline, self._grace = outer

    @contextmanager
    def part(self, part: float) -> Iterator[None]:
        """Work that may use only a `part` of what is left of its stage."""
        outer, now = self._deadline, self.seconds
        self._deadline = min(outer, now + part * (outer - now))
        try:
            yield
        finally:
            self._deadline = outer

    def keeping(self, seconds: float) -> AbstractContextManager[None]:
        """Work that leaves so much of its stage to what follows, but at most half."""
        return self.part(max(0.5, 1 - seconds / max(self._deadline - self.seconds, 1e-9)))

    @contextmanager
    def overtime(self, part: float) -> Iterator[None]:
        """Let the stage run on for a `part` of the time limit, or for a moment after a signal."""
        outer = self._deadline, self._grace
        self._deadline += part * self.limit
        self._grace = max(self._grace, self.seconds + MOMENT)
        try:
            yield
        finally:
            self._deadline, self._grace = outer

    @contextmanager
    def unreported(self) -> Iterator[None]:
        """Work whose figures would be taken for those of the job itself."""
        outer, self._progress = (self._progress, self.status), None
        try:
            yield
        finally:
            self._progress, self.status = outer

    def reason(self) -> str | None:
        """Why the stage should stop, if it should."""
        is_over, signalled = agree(self._is_over(), self._signalled < math.inf)
        return None if not is_over else "interrupted" if signalled else "time_limit"

    def is_interrupted(self) -> bool:
        return bool(agree(self._signalled < math.inf)[0])

    def _is_over(self) -> bool:
        return self.seconds >= max(min(self._deadline, self._signalled), self._grace)

    def check(self) -> None:
        """Raise Stopped if the stage has ended."""
        if self.reason():
            raise Stopped

    def start(self, work: Callable[[], Result]) -> Future[Result]:
        """Do what cannot be interrupted in another thread."""
        errand = _Errand()
        outcome = _background(os.getpid()).submit(errand.run, work)
        _at_work[outcome] = errand
        outcome.add_done_callback(_at_work.pop)
        return outcome

    def result(self, outcome: Future[Result]) -> Result:
        """Wait for it. Raise Stopped if the stage ends first."""
        while agree(not wait([outcome], POLL_SECONDS).done)[0]:
            if self.reason():
                # A program may well ask for the same compile again, so there it goes on.
                if command_began.get() is not None and (errand := _at_work.get(outcome)):
                    errand.call_off()
                raise Stopped
        return outcome.result()

    def wait_for(self, work: Callable[[], Result]) -> Result:
        self.check()
        return self.result(self.start(work))

    def map_in_background(
        self, function: Callable[[Item], Result], items: Sequence[Item], lanes: int
    ) -> list[Result]:
        """`map` in that many threads. If it raises Stopped, they take no further items."""
        waiting, results = deque(enumerate(items)), dict[int, Result]()

        def take_items() -> None:
            while taken := _first_of(waiting):
                results[taken[0]] = function(taken[1])

        self.check()
        try:
            for lane in [self.start(take_items) for _ in range(lanes)]:
                self.result(lane)
        finally:
            waiting.clear()
        return [results[at] for at in range(len(items))]

    def report(self, **changes: Any) -> None:
        self.status = self.status._replace(**changes)
        if self._progress is not None:
            self._progress(self.status)

    @contextmanager
    def taking_signals(self, in_library: bool = True) -> Iterator[None]:
        """Inside, a first signal asks the work to wind up; a second acts as usual.

        Unless the command line is in charge, SIGTERM then acts, and Ctrl-C leaves a warning.
        Work whose figures a caller's loop would use unchecked does not take them `in_library`.
        """
        is_library = command_began.get() is None
        handlers: dict[int, Any] = {}
        taken: list[int] = []

        def restore() -> None:
            while handlers:
                number, handler = handlers.popitem()
                signal.signal(number, signal.SIG_DFL if handler is None else handler)

        def note(number: int, frame: FrameType | None) -> None:
            now = self.seconds
            self._signalled = min(self._signalled, now)
            taken.append(number)
            if len(taken) == 1:
                if not is_library:
                    command_signalled.set()
                on_signal.get()()
            elif now > self._signalled + ECHO_SECONDS:
                taken.clear()
                restore()
                signal.raise_signal(number)

        is_main = threading.current_thread() is threading.main_thread()
        if is_main and (in_library or not is_library):
            both = signal.SIGINT, signal.SIGTERM
            numbers = [number for number in both if signal.getsignal(number) != signal.SIG_IGN]
            handlers.update({number: signal.signal(number, note) for number in numbers})
        try:
            yield
        finally:
            restore()
            if is_library and signal.SIGTERM in taken:
                signal.raise_signal(signal.SIGTERM)
        if is_library and taken:
            warn_each_time("the search was interrupted; this is its best so far")
