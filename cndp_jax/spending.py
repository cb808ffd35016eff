"""What works cost. Problems, searches and prepared objectives all price them here."""

from typing import Any


def spending(sizes: Any, cost: Any, exponent: Any, fixed_cost: Any = None) -> Any:
    """The cost of each of the works [..., works], as NumPy's or JAX's arrays: see Eq. 1."""
    variable = cost * sizes**exponent
    return variable if fixed_cost is None else variable + fixed_cost * (sizes > 0)
