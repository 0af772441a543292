"""One module a standard."""
