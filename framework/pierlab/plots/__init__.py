"""Arrays to styled matplotlib axes. Other packages import this one only when they draw."""
