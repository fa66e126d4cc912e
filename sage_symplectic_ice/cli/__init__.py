"""The command ``symplectic-ice``."""
