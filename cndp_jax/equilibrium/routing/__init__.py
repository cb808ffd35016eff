"""Whose trips use which roads, from the link flows alone."""
