"""The pages that every upload goes through."""

from collections.abc import Callable
from functools import wraps
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRedirect

from apps.common.errors import RefusedError
from apps.declarations.access import declarations_filed_by
from apps.declarations.models import Draft
from apps.support.accounts.acting import done, person
from apps.support.storage.errors import StorageError
from apps.transfer.imports import services
from apps.transfer.imports.kinds import kind_of
from apps.transfer.imports.models import Upload


def own_upload(request: HttpRequest, import_id: UUID) -> Upload:
    own = Upload.objects.filter(declaration__in=declarations_filed_by(request.user))
    upload = get_object_or_404(own.select_related("declaration__establishment", "file"), pk=import_id)
    services.require_right(person(request), upload)
    return upload


def of_an_upload(view: Callable[[HttpRequest, Upload], HttpResponse]) -> Callable[..., HttpResponse]:
    """Find the upload. If it is finished, or has nowhere left to go, say so on a page that still stands."""

    @wraps(view)
    def guarded(request: HttpRequest, import_id: UUID) -> HttpResponse:
        upload = own_upload(request, import_id)
        try:
            if not upload.confirmed:
                return view(request, upload)
            messages.info(request, _("“%(name)s” has already been imported.") % {"name": upload.name})
        except (RefusedError, StorageError) as refusal:
            messages.error(request, str(refusal))
        has_draft = Draft.objects.filter(pk=upload.declaration_id).exists()
        url = kind_of(upload).destination_url(upload) if has_draft else upload.declaration.get_absolute_url()
        return HttpResponseClientRedirect(url) if request.headers.get("HX-Request") else redirect(url)

    return guarded


@require_GET
@of_an_upload
def review(request: HttpRequest, upload: Upload) -> HttpResponse:
    """The progress of the reading, then its preview."""
    upload = services.refresh(person(request), upload, timezone.now())
    kind = kind_of(upload)
    if upload.progress is None and request.headers.get("HX-Request"):
        return HttpResponseClientRedirect(upload.get_absolute_url())
    if upload.progress is None and not upload.failure:
        return kind.preview(request, upload, services.draft_of(upload))
    context = {"declaration": upload.declaration, "upload": upload, "start": kind.start_link(upload)}
    template = "imports/failure.html" if upload.failure else "imports/progress.html"
    return render(request, template, context | {"back_url": kind.destination_url(upload)})


@require_POST
@of_an_upload
def retry(request: HttpRequest, upload: Upload) -> HttpResponse:
    return redirect(services.retry(person(request), upload, timezone.now()))


@require_POST
@of_an_upload
def confirm(request: HttpRequest, upload: Upload) -> HttpResponse:
    try:
        words = services.confirm(person(request), upload, request.POST.get("basis", ""), timezone.now())
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(upload)
    return done(request, words, kind_of(upload).destination_url(upload))
