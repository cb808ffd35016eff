"""The upper level: one run from baseline to certified result, its bound and checkpoints."""
