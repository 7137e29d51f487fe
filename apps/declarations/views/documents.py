"""A draft's supporting documents."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.forms import DocumentForm
from apps.declarations.services import documents
from apps.declarations.uploading import store_for
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.storage.errors import StorageError
from apps.support.storage.files import download_response


@refusals_shown
def document_list(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *(EDITORS if request.POST else ()))
    form = DocumentForm(draft, posted(request), request.FILES or None, initial={"source": request.GET.get("source")})
    if form.is_valid():
        upload, details = form.cleaned_data.pop("file"), form.cleaned_data
        try:
            file = store_for(draft.declaration, upload)
            documents.attach_document(person(request), draft.declaration, file, upload.name, timezone.now(), **details)
        except StorageError as failure:
            form.add_error("file", str(failure))
        else:
            return done(request, _("The document was attached."), request.path)
    context = {
        "declaration": draft.declaration,
        "draft": draft,
        "documents": draft.documents.select_related("file", "source").defer("source__inputs", "source__result"),
        "form": form,
        "may_edit": is_filer(request.user, draft.declaration, *EDITORS),
    }
    return render(request, "declarations/documents.html", context)


@refusals_shown
def download_document(request: HttpRequest, declaration_id: UUID, document_id: UUID) -> HttpResponseBase:
    document = get_object_or_404(own_draft(request, declaration_id).documents, pk=document_id)
    return download_response(document.file, document.name)


@require_POST
@refusals_shown
def remove_document(request: HttpRequest, declaration_id: UUID, document_id: UUID) -> HttpResponse:
    document = get_object_or_404(own_draft(request, declaration_id, *EDITORS).documents, pk=document_id)
    with refusal_shown(request):
        documents.remove_document(person(request), document, timezone.now())
        messages.success(request, _("“%(name)s” was removed.") % {"name": document.name})
    return redirect("declarations:documents", declaration_id)
