"""Improves a hall as it stands, by moving few of its machines."""
