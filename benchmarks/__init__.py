"""Measurements of speed and layout quality. Run each as `python -m benchmarks.NAME`."""
