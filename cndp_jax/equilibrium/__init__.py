"""User equilibrium for whole populations.

`solve.py` is the pure function of one design, on given paths. `solver.py` finds the paths.
"""
