"""A method's generations on a road network, and descents from a given design."""
