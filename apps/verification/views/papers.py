"""Working papers and their archive, which nobody outside the body can open."""

from uuid import UUID

from django import forms
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.declarations.views.lookups import refusals_shown
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.storage.files import download_response
from apps.support.ui.pages import confirm_page, form_page
from apps.verification.archive import write_archive
from apps.verification.forms.papers import PaperForm
from apps.verification.models import Mandate
from apps.verification.services import papers
from apps.verification.services.common import record
from apps.verification.views.common import accepted_mandate, for_the_team, given_mandate, under_mandate


@for_the_team
def add_paper(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    initial = {"source_id": request.GET.get("source")}
    form = PaperForm(posted(request), request.FILES or None, mandate=mandate, initial=initial)
    if attempt(form, lambda values: papers.add_paper(person(request), mandate, timezone.now(), **values)):
        return done(request, _("The working paper is added."), mandate)
    intro = _("Neither the emitter nor the ministry sees it.")
    return form_page(request, form, title=_("Add a working paper"), intro=intro, **under_mandate(mandate))


@for_the_team
def remove_paper(request: HttpRequest, mandate: Mandate, paper_id: UUID) -> HttpResponse:
    paper, form = get_object_or_404(mandate.papers, pk=paper_id), forms.Form(posted(request))
    if attempt(form, lambda values: papers.remove_paper(person(request), paper)):
        return done(request, _("The working paper is removed."), mandate)
    options = {"title": _("Remove this working paper?"), "intro": paper.title, "submit": _("Remove"), "danger": True}
    return confirm_page(request, form=form, **options, **under_mandate(mandate))


@refusals_shown
def paper_file(request: HttpRequest, mandate_id: UUID, paper_id: UUID) -> HttpResponseBase:
    paper = get_object_or_404(accepted_mandate(request, mandate_id).papers, pk=paper_id)
    if paper.file is None:
        raise Http404
    return download_response(paper.file, paper.file_name)


@refusals_shown
def archive(request: HttpRequest, mandate_id: UUID) -> HttpResponseBase:
    """An accreditor may ask for it long after the mandate has ended."""
    mandate = given_mandate(request, mandate_id)
    if mandate.accepted_at is None:
        raise Http404
    words = Text("Working papers exported", "Documents de travail exportés")
    record(mandate, person(request), "papers.exported", words)
    name = f"verification-{mandate.declaration.year}-{str(mandate.pk)[:8]}.zip"
    headers = {"Cache-Control": "private, no-store"}
    return FileResponse(write_archive(mandate, timezone.now()), as_attachment=True, filename=name, headers=headers)
