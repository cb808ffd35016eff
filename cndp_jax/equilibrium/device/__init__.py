"""Equilibrium kernels, the gap and derivatives, in pure JAX."""
