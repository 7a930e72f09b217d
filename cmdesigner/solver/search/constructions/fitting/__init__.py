"""Makes an arrangement that overflows fit, whatever that costs."""
