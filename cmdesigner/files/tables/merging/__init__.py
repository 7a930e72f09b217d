"""A draft in, a plant out."""
