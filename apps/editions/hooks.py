"""What editions need to know of declarations, which come after them. `apps.edition_effects` answers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from django.dispatch import Signal

from apps.accounts.models import Organization
from apps.common.text import Text
from apps.editions.models import StoredEdition


@dataclass(frozen=True)
class KeptRegime:
    """A regime, and the kind of organization whose administrators keep its editions."""

    key: str
    name: Text
    keepers: Organization.Kind


regime_sources: list[Callable[[], Iterable[KeptRegime]]] = []
# Each gives what stands in the way of publishing, in words for the approver.
objectors: list[Callable[[StoredEdition, datetime], Iterable[str]]] = []

# Each is sent inside the transaction, with `stored`, `user` and `now`.
review_opened = Signal()
edition_proposed = Signal()
edition_published = Signal()


def kept_regimes() -> dict[str, KeptRegime]:
    return {regime.key: regime for source in regime_sources for regime in source()}


def objections(stored: StoredEdition, now: datetime) -> list[str]:
    return [words for objector in objectors for words in objector(stored, now)]
