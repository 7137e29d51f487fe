class StorageError(Exception):
    """The store or the virus scanner failed. The message is for the user."""


class DamagedFileError(StorageError):
    """A stored file is missing, or no longer matches its hash."""


class UnscannableError(Exception):
    """Part of a file would escape the virus scan. The message is for the log."""


class QuotaError(StorageError):
    """An organization has no room left for a file."""
