"""User equilibrium for whole populations.

`host/` (NumPy, SciPy) finds routes and lays them out; `device/` (pure JAX) solves on them.
"""
