"""The calculation of `assess` or `design`, as a page for a checker."""
