"""A first draft follows whichever edition governs its year. This tells its filers when that changes."""

from datetime import datetime

from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, filers_of
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, Event
from apps.ministry.editions.models import StoredEdition
from apps.protocols.editions.checks import LAST_YEAR
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User

MOVED = Text("Draft moved to the edition “{title}”", "Brouillon passé à l’édition « {title} »")


def tell_filers(stored: StoredEdition, user: User, now: datetime) -> None:
    drafts = Draft.objects.filter(
        corrects__isnull=True,
        declaration__regime=stored.regime,
        declaration__year__range=(stored.first_year, stored.last_year or LAST_YEAR),
    )
    edition = stored.edition
    for draft in drafts.select_related("declaration__establishment__operator__organization"):
        if not draft.elected_edition or edition_of(draft).id == edition.id:
            declaration, words = draft.declaration, MOVED.format(title=edition.title)
            workflow.log(declaration, user, "draft.edition_changed", words, now, audience=Event.Audience.FILER)
            context = {"declaration": declaration, "edition": edition}
            notify(filers_of(declaration, *EDITORS), "editions/mail/moved", context)
