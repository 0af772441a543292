"""Time steps on arrays alone. Only `compiled` imports numba, and it compiles the functions of the others."""
