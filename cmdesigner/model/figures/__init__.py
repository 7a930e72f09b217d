"""What is said of a layout, a grouping or a tuning."""
