"""FLINT and NumPy loops on plain data. Nothing here imports Sage."""
