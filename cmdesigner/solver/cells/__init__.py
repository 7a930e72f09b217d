"""Forms cells: which machines belong together."""
