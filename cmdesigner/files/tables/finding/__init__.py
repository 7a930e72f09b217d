"""A grid in, tables out, each with its kind and its columns' roles."""
