"""A table given as a file: what a method wants of it, and its rows read like any others."""
