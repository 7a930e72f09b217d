"""Dividing machines into groups, within limits."""
