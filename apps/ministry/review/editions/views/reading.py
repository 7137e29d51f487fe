"""The list of editions, and what each holds."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.text import Text
from apps.declarations.access import regimes_administered_by
from apps.ministry.editions.governing import governing_editions
from apps.ministry.editions.models import Confirmation, State, StoredEdition
from apps.ministry.review.editions.services.confirming import years_to_confirm
from apps.ministry.review.editions.views.lookups import subject_of
from apps.protocols.editions.checks import LAST_YEAR
from apps.protocols.editions.differences import statements
from apps.protocols.editions.files import edition_file, shipped_editions
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.support.ui.downloads import attachment
from apps.support.ui.paging import page_of


@dataclass(frozen=True)
class Listed:
    edition: Edition | StoredEdition
    title: Text
    regime: Text
    state: str
    tone: str


def index(request: HttpRequest) -> HttpResponse:
    if not (regimes := regimes_administered_by(request.user)):
        raise Http404
    shipped = [edition for edition in shipped_editions().values() if edition.regime in regimes]
    years = range(min(edition.first_year for edition in shipped), LAST_YEAR + 1)
    in_force = {edition.id for regime in regimes for edition in governing_editions(regime, years).values()}
    stored = StoredEdition.objects.filter(regime__in=regimes).exclude(state=State.DISCARDED).defer("text")

    def listed(edition: Edition | StoredEdition) -> Listed:
        state, tone = pgettext("edition", "Replaced"), "neutral"
        if edition.id in in_force:
            state, tone = pgettext("edition", "In force"), "success"
        elif isinstance(edition, StoredEdition) and edition.is_open:
            state, tone = edition.get_state_display(), "warning" if edition.state == State.PROPOSED else "info"
        title = edition.title if isinstance(edition, Edition) else Text(**edition.title)
        return Listed(edition, title, regimes[edition.regime].name, state, tone)

    latest_first = sorted(shipped, key=lambda edition: (list(regimes).index(edition.regime), -edition.first_year))
    # Those not yet published have no rank, and come first.
    editions: list[Edition | StoredEdition] = [*stored.order_by("-rank", "-started_at"), *latest_first]
    return render(request, "editions/index.html", {"page": page_of(request, [listed(item) for item in editions])})


def edition_page(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, stored = subject.edition, subject.stored
    standing = Confirmation.objects.filter(edition=edition.id, withdrawn_at__isnull=True).select_related("confirmed_by")
    confirmed = {confirmation.year: confirmation for confirmation in standing}
    years = years_to_confirm(edition, timezone.now()) if subject.is_public else []
    context = {
        "subject": subject,
        "edition": edition,
        "stored": stored,
        "years": [(year, confirmed.get(year)) for year in years],
        "tables": sorted(edition.all_tables().items(), key=lambda item: _in_order(item[0])),
        "has_fuels": bool(edition.all_fuels() or edition.fuels),
        "has_gases": SCHEDULE in edition.tables,
    }
    return render(request, "editions/edition.html", context)


def part_page(request: HttpRequest, edition_id: str, part: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    said = statements(subject.edition)
    changed = subject.changed_paths()
    items = [
        (key, item.label, said[part, key], (part, key) in changed)
        for key, item in getattr(subject.edition, part).items()
    ]
    titles = {"parameters": _("Thresholds and other parameters"), "rules": _("Rules"), "deadlines": _("Deadlines")}
    return render(
        request, "editions/part.html", {"subject": subject, "part": part, "title": titles[part], "items": items}
    )


def download(request: HttpRequest, edition_id: str) -> HttpResponse:
    edition = subject_of(request, edition_id).edition
    return attachment(edition_file(edition), edition.id, "json")


def _in_order(table: str) -> list[tuple[int, str]]:
    """Schedules first, 1-2 before 1-10, and last those that begin with a letter, as G-1."""
    parts = table.split("-")
    return [(len(part) if part.isdigit() else 99, part) for part in parts] if parts[1:] else []
