from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import TextError
from apps.declarations.access import EDITORS, is_filer, require_filer
from apps.declarations.draft_content import content_of_draft
from apps.declarations.views.lookups import own_draft, refusals_shown, visible_version
from apps.support.accounts.acting import person, posted, refusal_shown
from apps.transfer.exchange.archives import write_archive
from apps.transfer.exchange.downloads import download, results_download
from apps.transfer.exchange.forms import UploadForm
from apps.transfer.exchange.kind import DECLARATION
from apps.transfer.exchange.workbook.writing import write_workbook
from apps.transfer.imports.models import Upload
from apps.transfer.imports.services import receive


@refusals_shown
def files_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    declaration, form = draft.declaration, UploadForm(posted(request), request.FILES or None)
    if form.is_bound:
        require_filer(request.user, declaration, *EDITORS)
    if form.is_valid():
        sent = form.cleaned_data["file"]
        with refusal_shown(form):
            return redirect(receive(person(request), declaration, DECLARATION, sent.name, sent, timezone.now()))
    context = {"declaration": declaration, "form": form, "has_sources": draft.sources.exists()}
    return render(request, "exchange/files.html", context | {"may_edit": is_filer(request.user, declaration, *EDITORS)})


@refusals_shown
def preview_page(request: HttpRequest, declaration_id: UUID, upload_id: UUID) -> HttpResponse:
    """The address that release 1.0.0 gave to a preview."""
    declaration = own_draft(request, declaration_id, *EDITORS).declaration
    if upload := Upload.objects.filter(pk=upload_id, declaration=declaration, started_by=person(request)).first():
        return redirect(upload)
    messages.info(request, _("This upload is no longer waiting: it was saved, or another took its place."))
    return redirect(declaration)


@refusals_shown
def draft_workbook(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    return download(write_workbook(draft.declaration, content_of_draft(draft)), draft.declaration, "xlsx")


@refusals_shown
def draft_file(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    try:
        content, extension = write_archive(content_of_draft(draft))
    except TextError as missing_file:
        raise RefusedError(str(missing_file.message)) from None
    return download(content, draft.declaration, extension)


def version_workbook(request: HttpRequest, version_id: UUID) -> HttpResponse:
    return results_download(visible_version(request, version_id))
