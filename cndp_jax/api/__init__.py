"""Runs compiled blocks; between them it grows the paths, certifies and saves."""
