"""Patterns: their rules, counting and sampling, and maps to crystals and tableaux."""
