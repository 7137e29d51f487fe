"""Opening and closing drafts."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.acting import person, posted
from apps.declarations.access import EDITORS
from apps.declarations.forms import ElectionForm, StartForm
from apps.declarations.regimes import all_regimes
from apps.declarations.services import drafts
from apps.declarations.views.lookups import crumbs_of, own_declaration, own_draft, refusals_shown
from apps.declarations.years import years_to_start
from apps.editions.governing import electable_editions, governing_edition
from apps.facilities.selectors import establishments_visible_to
from apps.ui.pages import confirm_page, form_page


@refusals_shown
def start(request: HttpRequest, establishment_id: UUID, regime: str) -> HttpResponse:
    establishment = get_object_or_404(establishments_visible_to(request.user), pk=establishment_id)
    rules = next((rules for rules in all_regimes() if rules.key == regime), None)
    years = years_to_start(person(request), establishment, rules) if rules else []
    if rules is None or not years:
        raise Http404
    wanted = [request.GET.get("year"), str(timezone.localdate().year - 1)]
    year = next((int(choice) for choice in wanted if choice and choice in map(str, years)), years[0])
    has_earlier = establishment.declarations.filter(regime=regime, in_force__isnull=False).exists()
    form = StartForm(posted(request), years=years, year=year, has_earlier=has_earlier)
    if form.is_valid():
        chosen, copy = form.cleaned_data["year"], form.cleaned_data.get("from_last_year", False)
        return redirect(
            drafts.start_declaration(
                person(request), establishment, regime, chosen, timezone.now(), from_last_year=copy
            )
        )
    title = _("Start a declaration")
    return form_page(
        request,
        form,
        title=title,
        caption=establishment,
        intro=str(rules.name),
        submit=_("Start"),
        cancel_url=establishment.get_absolute_url(),
    )


@require_POST
@refusals_shown
def restart(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    """After the draft was discarded, or the only version voided."""
    old = own_declaration(request, declaration_id, *EDITORS)
    names = {"subject": old.subject, "period": old.period}
    return redirect(
        drafts.start_declaration(
            person(request), old.establishment, old.regime, old.year, timezone.now(), from_last_year=False, **names
        )
    )


@refusals_shown
def correct(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_declaration(request, declaration_id, *EDITORS)
    if request.method == "POST":
        drafts.start_correction(person(request), declaration, timezone.now())
        return redirect(declaration)
    return confirm_page(
        request,
        title=_("Correct this declaration"),
        caption=declaration,
        intro=_(
            "You get a draft that holds all of the version in force, under the same rules. That version stays in "
            "force until the correction is signed."
        ),
        submit=_("Start the correction"),
        cancel_url=declaration.get_absolute_url(),
        crumbs=crumbs_of(declaration),
    )


@refusals_shown
def discard(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_draft(request, declaration_id, *EDITORS).declaration
    if request.method == "POST":
        drafts.discard_draft(person(request), declaration, timezone.now())
        messages.success(request, _("The draft was discarded."))
        return redirect(declaration if declaration.in_force_id else declaration.establishment)
    return confirm_page(
        request,
        title=_("Discard this draft?"),
        caption=declaration,
        intro=_(
            "All that was entered in the draft is deleted, for you and your colleagues. Submitted versions are not "
            "touched."
        ),
        submit=_("Discard the draft"),
        danger=True,
        cancel_url=declaration.get_absolute_url(),
        crumbs=crumbs_of(declaration),
    )


@refusals_shown
def elect(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    declaration = draft.declaration
    usual = governing_edition(declaration.regime, declaration.year)
    form = ElectionForm(posted(request), initial={"edition": draft.elected_edition or usual.id})
    offered = [usual, *electable_editions(declaration.regime, declaration.year)]
    form.fields["edition"].choices = [(edition.id, str(edition.title)) for edition in offered]  # type: ignore[attr-defined]
    if form.is_valid():
        elected = "" if form.cleaned_data["edition"] == usual.id else form.cleaned_data["edition"]
        drafts.save_draft(person(request), declaration, None, timezone.now(), elected_edition=elected)
        return redirect(declaration)
    intro = _(
        "For this year, an emitter may choose the methods as a later order amended them. The choice applies to the "
        "whole declaration."
    )
    return form_page(
        request,
        form,
        title=_("Choose the edition"),
        caption=declaration,
        intro=intro,
        cancel_url=declaration.get_absolute_url(),
        crumbs=crumbs_of(declaration),
    )


@require_POST
@refusals_shown
def acknowledge_edition(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = own_declaration(request, declaration_id, *EDITORS)
    drafts.acknowledge_edition(person(request), declaration)
    return redirect(declaration)
