"""A table given as a file: its columns are matched, its cells understood, and its rows then read like any others."""
