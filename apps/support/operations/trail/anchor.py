"""The head of the chain, kept outside the database: a chain that was cut short or rewritten is sound in itself."""

import logging

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.support.operations.trail.chaining import chain_holds
from apps.support.operations.trail.links import Head

logger = logging.getLogger(__name__)

NAME = "audit-trail-head"
# No chain holds it.
UNREADABLE = Head(0, "unreadable")


class BrokenTrailError(Exception):
    pass


def read_anchor() -> Head | None:
    try:
        with default_storage.open(NAME) as file:
            return Head.parse(file.read().decode())
    except FileNotFoundError:
        return None
    except ValueError:
        return UNREADABLE


def write_anchor(head: Head) -> None:
    default_storage.save(NAME, ContentFile(str(head).encode()))
    logger.info("The audit trail's head is %s", head)


def advance_anchor(head: Head) -> None:
    """One that the chain no longer holds is the evidence, and stays."""
    anchor = read_anchor()
    if anchor is not None and not chain_holds(anchor):
        logger.error("The audit trail no longer holds its head %s. Run `audit`", anchor)
        raise BrokenTrailError
    if anchor is None or anchor.position < head.position:
        write_anchor(head)
