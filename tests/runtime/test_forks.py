"""A process that is forked once JAX has started cannot use JAX."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import os, sys, warnings
warnings.simplefilter("ignore")
if sys.argv[1] == "before":
    import cndp_jax
import jax
jax.jit(abs)(1)
if os.fork():
    sys.exit(os.wait()[1])
import cndp_jax, numpy as np
problem = cndp_jax.load("baskan-1")
print(cndp_jax.evaluate(problem, np.zeros((400, len(problem.candidate_ids)))).engine)
try:
    cndp_jax.solve(problem, "mode")
except cndp_jax.InputError as error:
    print(error)
sys.stdout.flush()
os._exit(0)
"""


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="it forks, and counts threads")
@pytest.mark.parametrize("imported", ["before", "after"])
def test_the_host_works_on_and_the_rest_is_refused(imported):
    arguments = sys.executable, "-c", SCRIPT, imported
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=300)
    engine, refusal = done.stdout.splitlines()
    assert engine == "host"
    assert "forked" in refusal and "spawn" in refusal
