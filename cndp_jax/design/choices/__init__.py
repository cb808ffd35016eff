"""Designs with whole steps, set-up costs or new links: a local search, and a proof."""
