"""Fitting trips to traffic counts."""
