"""Text, LaTeX and plots, made from plain data."""
