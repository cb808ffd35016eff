"""User equilibrium for whole populations.

`host/` (NumPy, SciPy) finds routes and lays them out as arrays; `device/` (pure JAX) solves on them.
"""
