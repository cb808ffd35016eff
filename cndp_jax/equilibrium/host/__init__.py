"""Route generation, array layout and certification, in NumPy and SciPy."""
