"""Preparing a registration, an application or a notice."""

from uuid import UUID

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.common.errors import RefusedError
from apps.declarations.access import EDITORS
from apps.declarations.forms import EditingForm
from apps.declarations.views.autosaving import live_answer
from apps.declarations.views.lookups import showing_refusals_on
from apps.other_reports.coal_units.access import require_operator
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.forms import AttachmentForm
from apps.other_reports.coal_units.models import Filing
from apps.other_reports.coal_units.records import edition_for
from apps.other_reports.coal_units.services import filings
from apps.other_reports.coal_units.views.lookups import crumbs_to, refusals_shown, visible_filing
from apps.support.accounts.acting import person, posted, succeeds
from apps.support.method_forms.forms import InputsForm
from apps.support.storage.files import store
from apps.support.ui.keeping import kept_values
from apps.support.ui.keeping.autosaving import is_live
from apps.support.ui.pages import confirm_page, form_page


def _own_draft(request: HttpRequest, filing_id: UUID) -> Filing:
    filing = visible_filing(request, filing_id)
    require_operator(request.user, filing.unit.establishment, *EDITORS)
    if filing.signed_at:
        raise RefusedError(filings.GONE)
    return filing


@showing_refusals_on()
def edit(request: HttpRequest, filing_id: UUID) -> HttpResponseBase:
    """What was typed in a draft that a colleague has discarded is shown, with the way home."""
    if "about-revision" in request.POST and not Filing.objects.filter(pk=filing_id).exists():
        raise RefusedError(filings.GONE)
    return _edit(request, filing_id=filing_id)


@refusals_shown
def _edit(request: HttpRequest, filing_id: UUID) -> HttpResponse:
    filing, today = _own_draft(request, filing_id), timezone.localdate()
    data, scope = posted(request), (filing.definition.inputs, edition_for(today.year), today.year)
    about, typed = EditingForm(filing, data), InputsForm(*scope, initial=filing.values, data=data)
    if data:
        with about.saving(request) as seen:
            filings.save_filing(person(request), filing, seen, typed.values())
    if is_live(request):
        return live_answer(request, about)
    findings = [found for found in content_on(filing, today).examination.findings if found.field]
    if data and not about.conflict and not typed.action:
        if data.get("then") == "back" or not any(found.blocks for found in findings):
            return redirect(filing)
        messages.info(request, _("All that you entered is saved, but some of it needs mending."))
        return redirect(reverse("coal_units:edit", args=[filing_id], query={"check": "1"}))
    shown = findings if "check" in request.GET and not about.conflict else []
    form = InputsForm(*scope, initial=filing.values, data=data or kept_values(request), findings=shown)
    context = {
        "filing": filing,
        "about": about,
        "form": form,
        "crumbs": crumbs_to(request, filing.unit),
    }
    return render(request, "coal_units/edit.html", context)


@refusals_shown
def attach(request: HttpRequest, filing_id: UUID) -> HttpResponse:
    def save(file: UploadedFile, purpose: str = "") -> None:
        stored = store(file, quota_of=filing.organization_id, needed_to_sign=bool(purpose))
        filings.attach(person(request), filing, stored, file.name or "", purpose)

    filing = _own_draft(request, filing_id)
    form = AttachmentForm(filing, posted(request), request.FILES or None)
    if succeeds(form, save):
        return redirect(filing)
    title, crumbs = _("Attach a document"), crumbs_to(request, filing.unit, filing)
    return form_page(
        request,
        form,
        title=title,
        caption=filing,
        submit=_("Attach"),
        cancel_url=filing.get_absolute_url(),
        crumbs=crumbs,
    )


@require_POST
@refusals_shown
def detach(request: HttpRequest, filing_id: UUID, attachment_id: UUID) -> HttpResponse:
    filing = _own_draft(request, filing_id)
    filings.detach(person(request), get_object_or_404(filing.attachments, pk=attachment_id))
    return redirect(filing)


@refusals_shown
def discard(request: HttpRequest, filing_id: UUID) -> HttpResponse:
    filing = _own_draft(request, filing_id)
    unit = filing.unit
    if request.method == "POST":
        filings.discard(person(request), filing)
        messages.success(request, _("The draft was discarded."))
        return redirect(unit.establishment if filing.kind == "registration" else unit)
    return confirm_page(
        request,
        title=_("Discard this draft?"),
        caption=filing,
        submit=_("Discard the draft"),
        danger=True,
        cancel_url=filing.get_absolute_url(),
        crumbs=crumbs_to(request, unit, filing),
    )


@require_POST
@refusals_shown
def follow_up(request: HttpRequest, filing_id: UUID, kind: str) -> HttpResponse:
    parent = visible_filing(request, filing_id)
    return redirect(
        "coal_units:edit", filings.start_filing(person(request), parent.unit, kind, timezone.now(), parent).pk
    )
