"""A problem back to files: a first problem file, and the network with its works built."""
