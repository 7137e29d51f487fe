"""What keeps an account from being anonymized."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import pgtrigger
from django.db.models import Model

from apps.support.accounts.models import AuditEvent, User
from apps.support.privacy.duties import unfinished_mandates
from apps.support.privacy.holdings import HOLDINGS, VERIFICATION, Fate, title_of
from apps.support.privacy.mentions import Mention

# Nobody can edit these, and no filing holds their words, so anonymizing takes the name out itself.
REWORDED = {
    "background.OutgoingMail",
    "lists.Notice",
    "verification.Mandate",
    "facilities.Closure",
    "facilities.OperatorChange",
    "signature_requests.SignatureRequest",
    "declarations.DraftChange",
}


@dataclass(frozen=True)
class Obstacle:
    """If it is not `retained`, the organization that wrote it can change it."""

    title: str
    count: int
    retained: bool


def obstacles_among(person: User, mentions: Iterable[Mention]) -> list[Obstacle]:
    found: dict[tuple[bool, str], set[Model]] = defaultdict(set)
    found[False, str(VERIFICATION)].update(unfinished_mandates(person))
    deleted: set[Model] = set()
    for holding in HOLDINGS:
        if holding.fate is Fate.FORBIDS:
            found[True, str(holding.title)].update(holding.rows(person))
        elif holding.fate is Fate.DELETED:
            deleted.update(holding.rows(person))
    for row in (mention.row for mention in mentions):
        if not (row in deleted or isinstance(row, AuditEvent) or row._meta.label in REWORDED):
            found[_is_retained(row), str(title_of(type(row)))].add(row)
    return [Obstacle(title, len(rows), retained) for (retained, title), rows in sorted(found.items()) if rows]


def _is_retained(row: Model) -> bool:
    """The database refuses to change it."""
    triggers = getattr(row._meta, "triggers", [])
    return any(isinstance(each, pgtrigger.Protect) and "UPDATE" in str(each.operation) for each in triggers)
