"""A lower bound on the Z of every design, from the system optimum."""
