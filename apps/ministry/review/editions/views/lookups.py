"""Finding the edition that a page is about. Anyone who does not administer its regime gets 404."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.access import regimes_administered_by
from apps.declarations.regimes import Regime
from apps.ministry.editions.governing import base_of
from apps.ministry.editions.models import State, StoredEdition
from apps.protocols.editions.differences import differences
from apps.protocols.editions.files import shipped_editions
from apps.protocols.editions.superseding import editions_lacked
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.ui.slots import Link


@dataclass(frozen=True)
class Subject:
    """`stored` is None for an edition that ships."""

    edition: Edition
    stored: StoredEdition | None
    regime: Regime

    @property
    def is_draft(self) -> bool:
        return self.stored is not None and self.stored.state == State.DRAFT

    @property
    def takes_new_methods(self) -> bool:
        """The other regimes' calculators know their methods by key, so an edition can only change those."""
        return self.is_draft and self.edition.regime == GREENHOUSE_GASES

    @property
    def lacked(self) -> list[Edition]:
        return editions_lacked(self.edition)

    @property
    def is_public(self) -> bool:
        return self.stored is None or self.stored.state == State.PUBLISHED

    @property
    def base(self) -> Edition:
        """What it was started from. One that ships is its own."""
        return base_of(self.stored) if self.stored else self.edition

    def changed_paths(self) -> set[tuple[str, ...]]:
        return {found.path for found in differences(self.base, self.edition)} if self.stored else set()

    def url(self, name: str = "edition", *arguments: object) -> str:
        return reverse(f"editions:{name}", args=[self.edition.id, *arguments])

    @property
    def crumbs(self) -> list[Link]:
        return [*index_crumbs(), Link(str(self.edition.title), self.url())]


def index_crumbs() -> list[Link]:
    return [Link(_("Home"), "/"), Link(_("Editions"), reverse("editions:index"))]


def subject_of(request: HttpRequest, edition_id: str) -> Subject:
    regimes = regimes_administered_by(request.user)
    stored = StoredEdition.objects.filter(pk=edition_id, regime__in=regimes).first()
    edition = stored.edition if stored else shipped_editions().get(edition_id)
    if edition is None or edition.regime not in regimes:
        raise Http404
    return Subject(edition, stored, regimes[edition.regime])


def stored_subject(request: HttpRequest, edition_id: str) -> tuple[Subject, StoredEdition]:
    subject = subject_of(request, edition_id)
    if subject.stored is None:
        raise Http404
    return subject, subject.stored
