class SealingError(Exception):
    """A PDF could not be sealed. The message is for whoever runs the service."""


class UnreadablePdfError(Exception):
    """The files inside a PDF cannot be read. The message is for the user."""


def first_cause(error: BaseException) -> str:
    """What went wrong at the bottom, which HTTP libraries wrap in several errors that say less."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    return " ".join(str(error).split()) or type(error).__name__
