"""What every method shares: the state of a run, and what comes of it."""
