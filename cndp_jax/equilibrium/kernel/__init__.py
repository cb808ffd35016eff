"""Equilibrium on a given set of paths, written once for the host and the devices.

On the host, arrays are NumPy's and hold one design. On a device they are JAX's, with a last axis
that has a place for each design of a batch. Shapes here leave that axis out.
"""
