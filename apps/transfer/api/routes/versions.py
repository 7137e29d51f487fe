"""Frozen versions. They are made and signed in the browser, never here."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Path, Query

from apps.declarations.access import versions_visible_to
from apps.declarations.content import content_of_version
from apps.declarations.models import Version
from apps.declarations.views.lookups import visible_declaration, visible_version
from apps.support.sealing.record import latest_copy
from apps.support.storage.files import download_response
from apps.support.ui.downloads import CONTENT_TYPES
from apps.transfer.api.bodies import binary, result_response
from apps.transfer.api.errors import ApiError, not_found
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import filings as schemas
from apps.transfer.api.schemas.common import Key, Result
from apps.transfer.api.schemas.rules import DeclarationFile
from apps.transfer.exchange.downloads import results_download

routes = Routes("versions", gettext_lazy("Versions"))

VERSION = "/versions/{version_id}"


@routes.get(
    "/declarations/{declaration_id}/versions",
    gettext_lazy("List a declaration’s versions, latest first"),
    page_of(schemas.Version),
    Scope.READ,
)
def list_versions(request: HttpRequest, declaration_id: UUID, query: Query[Paging]) -> Any:
    versions = versions_visible_to(request.user).filter(declaration=visible_declaration(request, declaration_id))
    return paged(request, query, versions, shown_version)


@routes.get(VERSION, gettext_lazy("Read a version and its receipt"), schemas.Version, Scope.READ)
def get_version(request: HttpRequest, version_id: UUID) -> Any:
    return shown_version(visible_version(request, version_id))


@routes.get(
    f"{VERSION}/file",
    gettext_lazy("Get a version’s frozen declaration file"),
    DeclarationFile,
    Scope.READ,
    description=gettext_lazy("These are the very bytes that the version’s SHA-256 was taken of."),
)
def get_version_file(request: HttpRequest, version_id: UUID) -> HttpResponse:
    return HttpResponse(content_of_version(visible_version(request, version_id)).text, content_type="application/json")


@routes.get(f"{VERSION}/result", gettext_lazy("Get a version’s frozen result"), Result, Scope.READ)
def get_version_result(request: HttpRequest, version_id: UUID) -> HttpResponse:
    return result_response(content_of_version(visible_version(request, version_id)).result)


@routes.get(
    f"{VERSION}/pdf", gettext_lazy("Download the sealed PDF"), None, Scope.READ, extra=binary("application/pdf")
)
def get_version_pdf(request: HttpRequest, version_id: UUID) -> HttpResponseBase:
    version = visible_version(request, version_id)
    if not version.is_sealed:
        raise ApiError(404, "not_sealed", _("This version has no PDF yet. One is made shortly after it is submitted."))
    return download_response(latest_copy(version.submission.sealed.pdf), f"{version.submission.receipt}.pdf")


@routes.get(
    f"{VERSION}/workbook",
    gettext_lazy("Download the inputs, factors and results (XLSX)"),
    None,
    Scope.READ,
    extra=binary(CONTENT_TYPES["xlsx"]),
)
def get_version_workbook(request: HttpRequest, version_id: UUID) -> HttpResponse:
    return results_download(visible_version(request, version_id))


@routes.get(
    VERSION + "/documents/{sha256}",
    gettext_lazy("Download a document that the version names"),
    None,
    Scope.READ,
    extra=binary("*/*"),
)
def get_version_document(request: HttpRequest, version_id: UUID, sha256: Path[Key]) -> HttpResponseBase:
    attached = visible_version(request, version_id).files.filter(file=sha256).first()
    if attached is None:
        raise not_found()
    return download_response(attached.file, attached.name)


def shown_version(version: Version) -> schemas.Version:
    submission = None
    if version.is_submitted:
        submission = schemas.Submission(
            receipt=version.submission.receipt,
            received_at=version.submission.received_at,
            signer_name=version.submission.signer_name,
            late=version.submission.is_late,
            sealed=version.is_sealed,
            voided=version.is_voided,
        )
    return schemas.Version(
        id=version.pk,
        declaration_id=version.declaration_id,
        number=version.number,
        sha256=version.sha256,
        edition=version.edition,
        frozen_at=version.frozen_at,
        corrects_version_id=version.corrects_id,
        in_force=version.declaration.in_force_id == version.pk,
        main_figure=version.main_figure,
        main_unit=version.main_unit,
        submission=submission,
    )
