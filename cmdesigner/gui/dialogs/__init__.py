"""Tasks that open a window of their own."""
