"""The springs' laws. Each has a record, and a function that leads that record to a deformation, in Python or compiled."""
