"""Plane geometry on the lines of a drawing, in metres."""
