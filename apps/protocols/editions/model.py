"""Reading an edition file. Programs import `read_edition` from here."""

from apps.protocols.editions.examples import example_problems
from apps.protocols.editions.files import extended, shipped_edition
from apps.protocols.editions.law_checks import law_problems
from apps.protocols.editions.shape import EditionError, whole_edition
from apps.protocols.engine.edition import Edition


def read_edition(document: object) -> Edition:
    """A whole edition, or the changes to the shipped one that it `extends`. Raises `TextError`, naming the place.

    A whole one may be a draft or a frozen copy, so only its shape is checked.
    """
    if not (isinstance(document, dict) and "extends" in document):
        return whole_edition(document)
    base = shipped_edition(document["extends"])
    edition = extended(base, document)
    if problems := example_problems(edition, base):
        raise EditionError(problems)
    return edition


def read_sound_edition(document: object) -> Edition:
    """As `read_edition`, but the fuels, formulas and methods of a whole one are checked too."""
    edition = read_edition(document)
    is_whole = not (isinstance(document, dict) and "extends" in document)
    if is_whole and (problems := law_problems(edition) or example_problems(edition)):
        raise EditionError(problems)
    return edition
