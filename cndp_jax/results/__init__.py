"""What `assign`, `evaluate` and `solve` return, and the doubts and figures that follow from it."""
