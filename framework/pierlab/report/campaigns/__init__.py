"""The parts of a campaign's report, a file each."""
