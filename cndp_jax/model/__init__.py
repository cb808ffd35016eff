"""Networks, demand, candidates and results: immutable NumPy data, validated once."""
