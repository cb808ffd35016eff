"""Networks, demand and candidates: immutable NumPy data, validated once."""
