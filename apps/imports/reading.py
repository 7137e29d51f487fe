"""Having an import's file read: at once if it is small, or else by a worker."""

import logging
from datetime import datetime

import msgspec
from django.db.models import F
from django.utils import timezone

from apps.common.text import Text
from apps.imports.analysis import analyse, basis_of
from apps.imports.models import TableImport
from apps.imports.outcome import Outcome

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
# The rest of the bar stands for the calculation.
_READING_SHARE = 80

FAILED = Text(
    "The file could not be read because of a fault in the service. Nothing was changed. Try again later.",
    "Le fichier n’a pas pu être lu en raison d’une panne du service. Rien n’a été modifié. Réessayez plus tard.",
)


def read_import(import_id: str, reading: int, attempts: int, now: datetime) -> None:
    """Safe to run twice: only one caller takes each attempt, and only the latest reading is kept."""
    waiting = TableImport.objects.filter(pk=import_id, reading=reading, progress__isnull=False)
    if not waiting.filter(attempts=attempts).update(attempts=F("attempts") + 1, touched_at=now):
        return
    item = waiting.select_related("source__draft__declaration", "file").first()
    if item is None:
        return

    def advance(done: int, total: int) -> None:
        waiting.update(progress=_READING_SHARE * done // max(total, done), touched_at=timezone.now())

    try:
        outcome = analyse(item, advance) if attempts < MOST_ATTEMPTS else None
    except Exception:  # The filer must not be left before a bar that never moves.
        logger.exception("Could not read import %s", import_id)
        outcome = None
    outcome = outcome or Outcome(failure=FAILED, basis=basis_of(item))
    waiting.update(progress=None, choices=item.choices, outcome_json=msgspec.json.encode(outcome).decode())
