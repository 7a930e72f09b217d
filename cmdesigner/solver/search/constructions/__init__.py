"""Ways to build an arrangement that the LP can then place."""
