"""The genetic algorithm as it was published, and its test plants."""
