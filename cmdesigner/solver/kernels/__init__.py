"""The hot loops, compiled by numba. They allocate nothing: Python hands them their workspace."""
