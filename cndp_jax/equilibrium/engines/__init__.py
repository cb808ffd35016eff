"""What runs the kernel for many designs: NumPy on the host, or JAX compiled."""
