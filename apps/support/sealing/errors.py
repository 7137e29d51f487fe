class SealingError(Exception):
    """A PDF could not be sealed. The message is for whoever runs the service."""


class UnreadablePdfError(Exception):
    """The files inside a PDF cannot be read. The message is for the user."""
