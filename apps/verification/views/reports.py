"""Signing a report, reading it and transmitting it."""

from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import current_language
from apps.declarations.access import is_filer, require_filer, versions_visible_to
from apps.declarations.views.lookups import refusals_shown
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.signing import SignatureForm, may_sign
from apps.support.sealing.record import latest_copy
from apps.support.storage.files import download_response
from apps.support.ui.downloads import attachment
from apps.support.ui.pages import confirm_page
from apps.verification.access import reports_visible_to
from apps.verification.content import ATTESTATION, content_of_report
from apps.verification.draft_content import content_of_mandate
from apps.verification.models import Report, SealedReport
from apps.verification.readiness import blockers
from apps.verification.services.signing import earlier_signature, sign_report
from apps.verification.services.transmitting import obstacle_to_transmitting, transmit_report
from apps.verification.views.common import accepted_mandate, under, while_accepted
from apps.verification.views.team import review_context


@refusals_shown
@while_accepted
def sign(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    now, user, shown = timezone.now(), person(request), request.POST.get("content", "")
    mandate, refusal = accepted_mandate(request, mandate_id), ""
    if request.method == "POST" and (report := earlier_signature(user, mandate, shown)):
        return redirect(report)
    form = SignatureForm(posted(request), user=user, attestation=str(ATTESTATION))
    if form.is_valid():
        try:
            report = sign_report(user, mandate, shown, now, factors=form.factors, language=current_language())
            return done(request, _("The report is signed, and the emitter is told."), report.get_absolute_url())
        except RefusedError as refused:
            refusal, form = str(refused), SignatureForm(user=user, attestation=str(ATTESTATION))
    content, latest = content_of_mandate(mandate, now), mandate.reports.first()
    if shown and shown != content.sha256 and not refusal:
        refusal = _("The report changed after you opened this page, so it was not signed. Read it again.")
    same_file = mandate.reports.filter(iso_report=mandate.draft.iso_report).exclude(version=mandate.version)
    context = {
        "mandate": mandate,
        "content": content,
        "form": form,
        "refusal": refusal,
        "blockers": blockers(mandate, content, now),
        "signed": latest if latest and latest.sha256 == content.sha256 else None,
        "replaces": bool(latest and latest.version_id == mandate.version_id),
        "iso_report_is_old": same_file.exists(),
        "may_sign": may_sign(user),
        **review_context(request, mandate, content, now),
    }
    return render(request, "verification/sign.html", context)


def report_page(request: HttpRequest, report_id: UUID) -> HttpResponse:
    report = _report(request, report_id)
    declaration = report.version.declaration
    later = reports_visible_to(request.user).filter(version=report.version, number__gt=report.number)
    context = {
        "report": report,
        "declaration": declaration,
        "content": content_of_report(report),
        "replaced_by": later.first(),
        "sees_version": versions_visible_to(request.user).filter(pk=report.version_id).exists(),
        "filer": is_filer(request.user, declaration),
        "signatory": is_filer(request.user, declaration, Role.SIGNATORY),
        "obstacle": obstacle_to_transmitting(report),
    }
    return render(request, "verification/report.html", context)


def transmit(request: HttpRequest, report_id: UUID) -> HttpResponse:
    report, form = _report(request, report_id), forms.Form(posted(request))
    require_filer(request.user, report.version.declaration, Role.SIGNATORY)
    url = report.get_absolute_url()
    if attempt(form, lambda values: transmit_report(person(request), report, timezone.now())):
        return done(request, _("The report is transmitted to the ministry."), url)
    intro = _(
        "The ministry receives the report of %(body)s, whose conclusion is: %(conclusion)s. This cannot be undone."
    )
    return confirm_page(
        request,
        form=form,
        title=_("Transmit the verification report"),
        submit=_("Transmit to the ministry"),
        intro=intro % {"body": report.mandate.body, "conclusion": report.get_conclusion_display().lower()},
        **under(_("Verification report"), url) | {"caption": report},
    )


@refusals_shown
def sealed_pdf(request: HttpRequest, report_id: UUID) -> HttpResponseBase:
    report = _report(request, report_id)
    sealed = get_object_or_404(SealedReport, report=report)
    return download_response(latest_copy(sealed.pdf), f"{_file_name(report)}.pdf")


def report_file(request: HttpRequest, report_id: UUID) -> HttpResponse:
    report = _report(request, report_id)
    return attachment(report.document.text, _file_name(report), "json")


@refusals_shown
def iso_report(request: HttpRequest, report_id: UUID) -> HttpResponseBase:
    report = _report(request, report_id)
    attached = content_of_report(report).iso_report
    assert attached is not None
    return download_response(report.iso_report, attached.name)


def _report(request: HttpRequest, report_id: UUID) -> Report:
    return get_object_or_404(reports_visible_to(request.user), pk=report_id)


def _file_name(report: Report) -> str:
    return f"verification-{report.version.declaration.year}-v{report.version.number}-{report.sha256[:8]}"
