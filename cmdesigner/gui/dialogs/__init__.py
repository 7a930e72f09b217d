"""Small tasks that open a window of their own."""
