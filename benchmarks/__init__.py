"""Timings of cndp-jax and its peers. Run `python -m benchmarks --help`."""
