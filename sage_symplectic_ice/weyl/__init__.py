"""Weyl group actions, functional equations, Hecke operators and scattering."""
