import threading
from contextvars import copy_context

import pytest

from cndp_jax.runtime.clock import Clock, Stopped, command_began


def abandoned(in_command, may_end):
    """Work whose stage is over before it is."""
    clock, has_begun = Clock(None, None), threading.Event()

    def work():
        has_begun.set()
        while not may_end.wait(0.01):
            pass
        return "whole"

    command_began.set(0.0 if in_command else None)
    outcome = clock.start(work)
    has_begun.wait()
    with clock.stage("", 0), pytest.raises(Stopped):
        clock.result(outcome)
    return outcome


def test_a_command_calls_off_the_work_that_it_abandons():
    may_end = threading.Event()
    try:
        assert copy_context().run(abandoned, True, may_end).exception(60) is not None
    finally:
        may_end.set()
    assert Clock(None, None).wait_for(lambda: "next") == "next"


def test_in_a_program_abandoned_work_goes_on():
    outcome = copy_context().run(abandoned, False, may_end := threading.Event())
    may_end.set()
    assert outcome.result(60) == "whole"
