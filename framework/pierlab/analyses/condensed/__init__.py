"""The condensed solver: a linear structure as modes, with its springs as loads. docs/solvers.md has the method."""
