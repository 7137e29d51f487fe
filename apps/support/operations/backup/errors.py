class BackupError(Exception):
    """A backup or a restoration cannot go on. The message is for whoever runs the command."""
