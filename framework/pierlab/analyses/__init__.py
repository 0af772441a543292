"""One run each. A public driver isolates its run, so the caller's process never loads OpenSees."""
