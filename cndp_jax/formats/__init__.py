"""Files in and out, and every message about a bad file."""
