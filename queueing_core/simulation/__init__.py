"""Discrete-event simulation: compiled kernels behind checked wrappers."""
