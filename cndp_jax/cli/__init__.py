"""The `cndp` command's entry point. It imports little until Ctrl-C is provided for."""

import gc
import time

from cndp_jax.cli.signals import on_ctrl_c, quit_at_once

# Importing and tracing make many objects and little garbage: the default is a tenth slower.
GARBAGE_A_COLLECTION = 200_000


def main() -> None:
    began = time.perf_counter()
    on_ctrl_c(quit_at_once)
    gc.set_threshold(GARBAGE_A_COLLECTION)
    from cndp_jax.cli.app import run

    run(began)
