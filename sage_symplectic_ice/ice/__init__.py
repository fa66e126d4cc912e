"""States and their parents."""
