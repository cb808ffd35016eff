"""Equilibrium on a given set of paths, written once for the host and the devices.

Arrays are NumPy's on the host and JAX's when compiled, and hold one design. On an accelerator they
have a last axis with a place for each design of a batch. Shapes here leave that axis out.
"""
