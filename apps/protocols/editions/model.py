"""Reading an edition file. Programs import `read_edition` from here."""

from apps.protocols.editions.files import extended, shipped_edition
from apps.protocols.editions.shape import convert
from apps.protocols.engine.edition import Edition


def read_edition(document: object) -> Edition:
    """A whole edition, or the changes to the shipped one that it `extends`. Raises `TextError`, naming the place."""
    if isinstance(document, dict) and "extends" in document:
        return extended(shipped_edition(document["extends"]), document)
    return convert(document, Edition)
