"""The floor in the window, and the hands on it."""
