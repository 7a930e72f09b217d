"""Re-solving around a change made by hand."""
