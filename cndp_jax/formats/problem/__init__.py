"""Tables to a problem, and a problem back to tables."""
