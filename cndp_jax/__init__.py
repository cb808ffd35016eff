"""Continuous network design at user equilibrium."""

__version__ = "0.1.0"
