"""Finished pages: the drawing with its legend, the report, and how a page becomes a file."""
