"""The floor to scale: one painter, and a file for each layer that it paints."""
