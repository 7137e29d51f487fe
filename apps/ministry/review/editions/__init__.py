"""Preparing an edition, trying it on the declarations filed, and publishing it."""
