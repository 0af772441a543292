"""What stands on the drawings, as frozen plain data in SI units."""
