"""Nonlinear seismic analysis of reinforced-concrete bridge piers, on OpenSeesPy."""

import lazy_loader

# The public names are listed in __init__.pyi. Each is imported on first use, so that commands and workers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
