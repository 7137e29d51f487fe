from uuid import UUID

import msgspec
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.acting import person, posted
from apps.common.errors import ConflictError, RefusedError
from apps.common.text import TextError
from apps.declarations.access import EDITORS, is_filer, require_filer
from apps.declarations.draft_content import content_of_draft
from apps.declarations.views.lookups import own_draft, refusals_shown, visible_version
from apps.exchange.archives import write_archive
from apps.exchange.downloads import download, results_download
from apps.exchange.models import Upload
from apps.exchange.previews import Preview
from apps.exchange.services import apply_upload, receive_upload
from apps.exchange.tasks import examine_now_or_later
from apps.exchange.workbook.writing import write_workbook
from apps.storage.files import read
from apps.storage.uploads import UploadField
from apps.ui.paging import page_of


class UploadForm(forms.Form):
    file = UploadField(
        label=gettext_lazy("Workbook or declaration file"),
        help_text=gettext_lazy("XLSX, ODS, XLS, JSON or ZIP, up to 100 MB."),
        extensions=["xlsx", "xlsm", "ods", "xls", "json", "zip"],
    )


@refusals_shown
def files_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    declaration, form = draft.declaration, UploadForm(posted(request), request.FILES or None)
    if form.is_bound:
        require_filer(request.user, declaration, *EDITORS)
    if form.is_valid():
        sent = form.cleaned_data["file"]
        content = b"".join(sent.chunks())
        upload = receive_upload(person(request), declaration, content, sent.name, timezone.now())
        examine_now_or_later(upload, content)
        return redirect(upload)
    context = {"declaration": declaration, "form": form, "has_sources": draft.sources.exists()}
    return render(request, "exchange/files.html", context | {"may_edit": is_filer(request.user, declaration, *EDITORS)})


@refusals_shown
def preview_page(request: HttpRequest, declaration_id: UUID, upload_id: UUID) -> HttpResponse:
    declaration = own_draft(request, declaration_id, *EDITORS).declaration
    upload = Upload.objects.filter(pk=upload_id, draft=declaration_id, user=person(request)).first()
    if upload is None:
        messages.info(request, _("This upload is no longer waiting: it was saved, or another took its place."))
        return redirect(declaration)
    if request.method == "POST":
        return _confirm(request, upload)
    preview = msgspec.json.decode(upload.preview, type=Preview) if upload.preview else None
    context = {"declaration": declaration, "upload": upload, "preview": preview, "form": UploadForm()}
    page = page_of(request, preview.changes if preview else [])
    return render(request, "exchange/preview.html", context | {"page": page, "changes": list(page)})


def _confirm(request: HttpRequest, upload: Upload) -> HttpResponse:
    user, declaration, now = person(request), upload.draft.declaration, timezone.now()
    try:
        apply_upload(user, upload, now)
    except ConflictError as conflict:
        messages.warning(request, f"{conflict} {_('Check the changes again.')}")
        # Under a new address, so that the preview left in another tab cannot be confirmed unseen.
        content = read(upload.file)
        again = receive_upload(user, declaration, content, upload.name, now)
        examine_now_or_later(again, content)
        return redirect(again)
    messages.success(request, _("The draft now holds what the file says."))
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
