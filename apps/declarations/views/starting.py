"""Opening and closing drafts."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import EDITORS, declarations_filed_by
from apps.declarations.forms import ElectionForm, StartForm
from apps.declarations.models import Declaration
from apps.declarations.regimes import all_regimes
from apps.declarations.services import drafts
from apps.declarations.views.frames import page_under
from apps.declarations.views.lookups import own_declaration, own_draft, refusals_shown
from apps.declarations.voidings import started_declarations
from apps.declarations.years import years_to_start
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_visible_to
from apps.ministry.editions.governing import electable_editions, governing_edition
from apps.support.accounts.acting import done, person, posted
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link


@refusals_shown
def start(request: HttpRequest, establishment_id: UUID, regime: str) -> HttpResponse:
    establishment = get_object_or_404(establishments_visible_to(request.user), pk=establishment_id)
    chosen = next((each for each in all_regimes() if each.key == regime), None)
    years = years_to_start(person(request), establishment, chosen) if chosen else []
    asked = (posted(request) or request.GET).get("year", "")
    if asked not in map(str, years) and (started := begun_meanwhile(request, establishment, regime, asked)):
        messages.info(request, _("This declaration was already started."))
        return redirect(started)
    if chosen is None or not years:
        raise Http404
    wanted = (asked, str(timezone.localdate().year - 1))
    year = next((int(choice) for choice in wanted if choice in map(str, years)), years[0])
    has_earlier = establishment.declarations.filter(regime=regime, in_force__isnull=False).exists()
    form = StartForm(posted(request), years=years, year=year, has_earlier=has_earlier)
    if form.is_valid():
        chosen, copy = form.cleaned_data["year"], form.cleaned_data.get("from_last_year", False)
        return redirect(
            drafts.start_declaration(
                person(request), establishment, regime, chosen, timezone.now(), from_last_year=copy
            )
        )
    place = Link(establishment.name, establishment.get_absolute_url())
    return form_page(
        request,
        form,
        title=_("Start a declaration"),
        caption=establishment,
        intro=str(chosen.name),
        submit=_("Start"),
        cancel_url=place.url,
        crumbs=[Link(_("Home"), "/"), place],
    )


def begun_meanwhile(request: HttpRequest, establishment: Establishment, regime: str, year: str) -> Declaration | None:
    """A link to start a year outlives a colleague's start, and must not offer another year in its place."""
    own = declarations_filed_by(request.user).filter(establishment=establishment, regime=regime, subject="", period="")
    return next((declaration for declaration in started_declarations(own) if str(declaration.year) == year), None)


@require_POST
@refusals_shown
def restart(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    """After the draft was discarded, or a version voided."""
    old, user, now = own_declaration(request, declaration_id, *EDITORS), person(request), timezone.now()
    if request.POST.get("from") == "voided":
        drafts.resume_voided(user, old, now)
    else:
        drafts.start_declaration(
            user, old.establishment, old.regime, old.year, now, subject=old.subject, period=old.period
        )
    return redirect(old)


@refusals_shown
def correct(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_declaration(request, declaration_id, *EDITORS)
    if request.method == "POST":
        drafts.start_correction(person(request), declaration, timezone.now())
        return redirect(declaration)
    return page_under(
        request,
        declaration,
        title=_("Correct this declaration"),
        intro=_(
            "You get a draft that holds all of the version in force, under the same rules. That version stays in "
            "force until the correction is signed."
        ),
        submit=_("Start the correction"),
    )


@refusals_shown
def discard(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_draft(request, declaration_id, *EDITORS).declaration
    if request.method == "POST":
        drafts.discard_draft(person(request), declaration, timezone.now())
        return done(
            request,
            _("The draft was discarded."),
            declaration if declaration.in_force_id else declaration.establishment,
        )
    return page_under(
        request,
        declaration,
        title=_("Discard this draft?"),
        intro=_(
            "All that was entered in the draft is deleted, for you and your colleagues. Submitted versions are not "
            "touched."
        ),
        submit=_("Discard the draft"),
        danger=True,
    )


@refusals_shown
def elect(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    declaration = draft.declaration
    usual = governing_edition(declaration.regime, declaration.year)
    offered = [usual, *electable_editions(declaration.regime, declaration.year)]
    form = ElectionForm(posted(request), offered, draft.elected_edition or usual.id)
    if form.is_valid():
        elected = "" if form.cleaned_data["edition"] == usual.id else form.cleaned_data["edition"]
        drafts.save_draft(person(request), declaration, None, timezone.now(), elected_edition=elected)
        return redirect(declaration)
    intro = _(
        "For this year, an emitter may choose the methods as a later order amended them. The choice applies to the "
        "whole declaration."
    )
    return page_under(
        request,
        declaration,
        form,
        title=_("Choose the edition"),
        intro=intro,
    )


@require_POST
@refusals_shown
def acknowledge_edition(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_declaration(request, declaration_id, *EDITORS)
    drafts.acknowledge_edition(person(request), declaration)
    return redirect(declaration)
