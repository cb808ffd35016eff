"""The public functions: each checks its arguments, makes one settings object and calls down."""
