class RefusedError(Exception):
    """An act that cannot be done as things stand. The message is for the user."""


class ConflictError(RefusedError):
    """Someone else, or another tab, saved first."""
