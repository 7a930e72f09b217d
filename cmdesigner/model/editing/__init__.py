"""A plant changed by hand."""
