"""Bytes to tables of text cells, and back. Knows nothing about roads."""
