"""Starting a year, and going from one of its pages to the next."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import EDITORS
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Draft
from apps.declarations.regimes import regime_of
from apps.declarations.services import drafts
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.declarations.views.starting import begun_meanwhile
from apps.declarations.years import years_to_start
from apps.facilities.selectors import establishments_visible_to
from apps.plant.next_step import next_url
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import done, person


def greenhouse_draft(request: HttpRequest, declaration_id: UUID) -> Draft:
    draft = own_draft(request, declaration_id, *EDITORS)
    if draft.declaration.regime != GREENHOUSE_GASES:
        raise Http404
    return draft


@require_POST
@refusals_shown
def begin(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    """Start the year from the last one, with no question."""
    establishment = get_object_or_404(establishments_visible_to(request.user), pk=establishment_id)
    user, asked = person(request), request.POST.get("year", "")
    if asked not in map(str, years_to_start(user, establishment, regime_of(GREENHOUSE_GASES))):
        if (started := begun_meanwhile(request, establishment, GREENHOUSE_GASES, asked)) is None:
            raise Http404
        return done(request, _("This declaration was already started."), started)
    declaration = drafts.start_declaration(
        user, establishment, GREENHOUSE_GASES, int(asked), timezone.now(), from_last_year=True
    )
    return redirect("plant:next", declaration.pk)


@refusals_shown
def next_step(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = greenhouse_draft(request, declaration_id)
    return redirect(next_url(draft.declaration, content_of_draft(draft)))
