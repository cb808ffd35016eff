"""Bounded minimisation of any batched objective, one module a method.

Every method is pure and can be jitted. The default one also runs at once on NumPy arrays, so a
method's module is imported only when it is asked for: the others import JAX.
"""

from importlib import import_module

from cndp_jax.search.method import Method

METHODS = {"memetic": "Memetic", "mode": "MODE", "de": "DE", "sa": "SA", "ga": "GA"}


def method_class(name: str) -> type[Method]:
    return getattr(import_module(f"{__name__}.{name}"), METHODS[name])
