"""A table in, entries of a draft out."""
