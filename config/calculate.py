"""`calculate`, with every regime known to it and without Django."""

from apps.protocols.command import run

__all__ = ["run"]
