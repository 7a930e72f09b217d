"""A plant as arrays, and the linear program that places one arrangement of it."""
