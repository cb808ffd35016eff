"""Devices, compiling, memory, the clock and signals. Knows nothing about roads."""
