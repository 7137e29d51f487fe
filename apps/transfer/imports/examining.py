"""One attempt at reading an upload. Only one caller takes each attempt, and only the latest reading is kept."""

import logging
from datetime import datetime

import msgspec
from django.db.models import F, QuerySet
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.models import Draft
from apps.transfer.imports.kinds import kind_of
from apps.transfer.imports.models import Upload

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
# The rest of the bar stands for the calculation.
_READING_SHARE = 80

FAILED = Text(
    "The file could not be read because of a fault in the service. Try again later.",
    "Le fichier n’a pas pu être lu en raison d’une panne du service. Réessayez plus tard.",
)
TOO_HEAVY = Text(
    "Reading this file takes more memory or time than the service allows. Save only the table that you need, as CSV, "
    "and send that.",
    "La lecture de ce fichier demande plus de mémoire ou de temps que le service n’en accorde. Enregistrez seulement "
    "le tableau voulu, en CSV, et envoyez-le.",
)


def waiting(upload_id: str, reading: int) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=upload_id, reading=reading, progress__isnull=False)


def take_attempt(upload_id: str, reading: int, attempts: int, now: datetime) -> bool:
    """The attempt is counted before the file is opened, so that one which kills its reader is given up."""
    if not waiting(upload_id, reading).filter(attempts=attempts).update(attempts=F("attempts") + 1, touched_at=now):
        return False
    if attempts >= MOST_ATTEMPTS:
        give_up(upload_id, reading, FAILED)
    return attempts < MOST_ATTEMPTS


def examine(upload_id: str, reading: int) -> None:
    try:
        _examine(waiting(upload_id, reading))
    except MemoryError:
        reason = TOO_HEAVY
    except (RefusedError, Draft.DoesNotExist):  # The draft or the source is gone, and the page will say so.
        reason = FAILED
    except Exception:  # The filer must not be left before a bar that never moves.
        logger.exception("Could not read upload %s", upload_id)
        reason = FAILED
    else:
        return
    give_up(upload_id, reading, reason)


def give_up(upload_id: str, reading: int, reason: Text) -> None:
    waiting(upload_id, reading).update(progress=None, outcome_json="", failure=msgspec.to_builtins(reason))


def _examine(rows: QuerySet[Upload]) -> None:
    if (upload := rows.select_related("declaration", "file").first()) is None:
        return

    def advance(done: int, total: int) -> None:
        rows.update(progress=_READING_SHARE * done // max(total, done, 1), touched_at=timezone.now())

    kind, draft = kind_of(upload), Draft.objects.get(pk=upload.declaration_id)
    # Taken first: a draft that changes during the reading must not pass for the one that was read.
    state = kind.state(upload, draft)
    outcome = msgspec.json.encode(kind.examine(upload, draft, advance), enc_hook=str).decode()
    rows.update(progress=None, choices=upload.choices, basis=kind.basis(upload, state), outcome_json=outcome)
