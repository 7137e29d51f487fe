class StorageError(Exception):
    """The store or the virus scanner failed. The message is for the user."""


class DamagedFileError(StorageError):
    """A stored file is missing, or no longer matches its hash."""
