"""Sizes beyond which input is refused, all well above any real city."""

from cndp_jax.errors import InputError

FILE_BYTES = 500_000_000
PROBLEM_FILE_BYTES = 1_000_000
ROWS = 2_000_000  # of a table of links, nodes, candidates or designs
DEMAND_ENTRIES = 50_000_000  # also caps the cells of any table
SCENARIOS = 1000
NESTING = 50  # of TOML's brackets, and of a key's dotted parts
DIGITS = 400  # of a number in TOML


def check_limit(where: object, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{where}: {count:,} {what} are more than the limit of {limit:,}")
