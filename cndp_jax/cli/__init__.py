"""The `cndp` command's entry point. It imports little until Ctrl-C is provided for."""

import time

from cndp_jax.cli.signals import on_ctrl_c, quit_at_once


def main() -> None:
    began = time.perf_counter()
    on_ctrl_c(quit_at_once)
    from cndp_jax.cli.app import run

    run(began)
