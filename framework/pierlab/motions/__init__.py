"""Ground motions: records and their readers, spectra, suites and hazard curves."""
