"""Getting the kernels compiled and loaded."""
