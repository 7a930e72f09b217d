"""Bytes in, a grid of values out."""
