"""A filing's page: to review and sign while it is a draft, then to read with its decisions."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS
from apps.other_reports.coal_units import offers
from apps.other_reports.coal_units.access import filings_visible_to, is_federal_reviewer, operates, require_operator
from apps.other_reports.coal_units.content import ATTESTATION, content_on, signed_content
from apps.other_reports.coal_units.models import Filing
from apps.other_reports.coal_units.records import grant_of, register_for
from apps.other_reports.coal_units.services import filings
from apps.other_reports.coal_units.views.desk import ACTS
from apps.other_reports.coal_units.views.lookups import crumbs_to, refusals_shown, visible_filing
from apps.protocols.coal.filings.temporary_exemption import milestones
from apps.support.accounts.acting import person, posted, refusal_shown
from apps.support.accounts.models import Role
from apps.support.accounts.signing import SignatureForm, may_sign
from apps.support.storage.files import download_response
from apps.support.ui.dates import day_in_quebec
from apps.support.ui.downloads import attachment


def filing_page(request: HttpRequest, filing_id: UUID) -> HttpResponse:
    # Taken first: a filer who waits their turn at 23:59 is on time.
    now, filing = timezone.now(), visible_filing(request, filing_id)
    context = {
        "filing": filing,
        "crumbs": crumbs_to(request, filing.unit),
        "may_edit": operates(request.user, filing.unit.establishment, *EDITORS),
        "attachments": filing.attachments.all(),
    }
    if not filing.signed_at:
        return _draft_page(request, filing, now, context)
    if request.method == "POST":
        return redirect(filing)
    return render(request, "coal_units/filing.html", context | _signed_context(request, filing, now))


def _draft_page(request: HttpRequest, filing: Filing, now: datetime, context: dict[str, Any]) -> HttpResponse:
    user, shown = person(request), request.POST.get("content", "")
    if request.POST:
        require_operator(user, filing.unit.establishment, Role.SIGNATORY)
    form = SignatureForm(posted(request), user=user, attestation=str(ATTESTATION))
    if form.is_valid():
        with refusal_shown(request):
            filings.sign(user, filing, shown, now, factors=form.factors)
            messages.success(request, _("It was signed and received."))
        return redirect(filing)
    content = content_on(filing, day_in_quebec(now))
    context |= {
        "content": content,
        "form": form,
        "changed": bool(shown) and shown != content.sha256,
        "signatory": operates(user, filing.unit.establishment, Role.SIGNATORY),
        "may_sign": may_sign(user),
    }
    return render(request, "coal_units/draft.html", context)


def _signed_context(request: HttpRequest, filing: Filing, now: datetime) -> dict[str, Any]:
    today = day_in_quebec(now)
    register = register_for(today.year)
    grant = grant_of(register, filing)
    steps = milestones(register.edition, grant) if grant and filing.kind == "temporary_exemption" else []
    outcomes = offers.outcomes_open(filing) if is_federal_reviewer(request.user) else []
    return {
        "content": signed_content(filing),
        "acts": [(outcome, ACTS[outcome]) for outcome in outcomes],
        "effects": [(number, effect) for number, effect in register.effects if effect.reference == filing.reference],
        "milestones": [(step, step.is_missed(today)) for step in steps],
        "followers": filings_visible_to(request.user).filter(parent=filing),
        "kinds": offers.follow_ups_open(filing),
    }


@refusals_shown
def download(request: HttpRequest, filing_id: UUID, attachment_id: UUID) -> HttpResponseBase:
    attached = get_object_or_404(visible_filing(request, filing_id).attachments, pk=attachment_id)
    return download_response(attached.file, attached.name)


def signed_file(request: HttpRequest, filing_id: UUID) -> HttpResponse:
    filing = visible_filing(request, filing_id)
    if filing.document is None:
        raise Http404
    return attachment(filing.document.text, filing.reference, "json")
