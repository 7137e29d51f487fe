"""Starting an edition, and changing its title, parameters, rules and deadlines."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.common.text import TextError
from apps.declarations.access import regimes_administered_by
from apps.ministry.review.editions.forms import figures as forms
from apps.ministry.review.editions.services import preparing
from apps.ministry.review.editions.views.changing import asking, editing
from apps.ministry.review.editions.views.lookups import index_crumbs, stored_subject, subject_of
from apps.protocols.editions.shape import EditionError
from apps.protocols.editions.superseding import last_year_governed
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.support.accounts.acting import person, posted
from apps.support.ui.pages import form_page

ITEM_FORMS = {"parameters": forms.ParameterForm, "rules": forms.RuleForm, "deadlines": forms.DeadlineForm}


def start(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, now = subject_of(request, edition_id), timezone.now()
    if not subject.is_public:
        raise Http404
    base = subject.edition
    # An edition that is still in force is most often amended from this year on.
    last_year = last_year_governed(base)
    first_year = base.first_year if last_year else max(base.first_year, timezone.localdate(now).year)
    form = forms.DetailsForm(
        posted(request), base, title_fr="", title_en="", first_year=first_year, last_year=last_year
    )
    if form.is_valid():
        with form.problems_shown():
            edition = replace(form.changed(base, base), electable_years=[])
            return redirect(preparing.start_edition(person(request), base, edition, now))
    return form_page(
        request,
        form,
        title=_("Start a new edition"),
        caption=subject.regime.name,
        intro=_(
            "It starts as a copy of “%(title)s”. Filers see nothing of it until a second administrator approves it."
        )
        % {"title": base.title},
        submit=_("Start"),
        cancel_url=subject.url(),
        crumbs=subject.crumbs,
    )


def upload(request: HttpRequest) -> HttpResponse:
    if not regimes_administered_by(request.user):
        raise Http404
    form = forms.FileForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            return redirect(preparing.start_from_file(person(request), form.cleaned_data["file"], timezone.now()))
        except EditionError as refusal:
            form.add_error("file", [str(problem.located()) for problem in refusal.problems])
        except TextError as refusal:
            form.add_error("file", str(refusal.message))
    return form_page(
        request,
        form,
        title=_("Start an edition from a file"),
        intro=_(
            "Download any edition and change it, or write a file that names an edition under “extends” and gives "
            "only its changes. Each changed figure needs its citation. The new edition gets an id of its own."
        ),
        submit=_("Start"),
        cancel_url=reverse("editions:index"),
        crumbs=index_crumbs(),
    )


def details(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    form = forms.DetailsForm(posted(request), subject.edition)
    return editing(request, subject, form, _("Title, years and texts reflected"), subject.url())


def item(request: HttpRequest, edition_id: str, part: str, key: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    if (found := getattr(subject.edition, part).get(key)) is None:
        raise Http404
    form = ITEM_FORMS[part](posted(request), subject.edition, part, key)
    intro = _("Present citation: %(citation)s") % {"citation": found.citation}
    return editing(request, subject, form, str(found.label), subject.url("part", part), intro)


def preset(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    if SCHEDULE not in subject.edition.tables:
        raise Http404
    form, back = forms.PresetForm(posted(request), subject.edition), subject.url("table", SCHEDULE)
    intro = _("A gas that the preset lacks keeps its present value. Check each of those against the regulation.")
    return editing(request, subject, form, _("Apply the IPCC’s warming potentials"), back, intro)


def discard(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, stored = stored_subject(request, edition_id)

    def act() -> None:
        preparing.discard_edition(person(request), stored)

    title, success = _("Discard this edition?"), _("The edition is discarded.")
    return asking(request, subject, act, title, _("Discard the edition"), success, subject.url())
