"""Sampling and fragility estimates, on arrays."""
