from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from apps.declarations.models import Declaration, Version
from apps.exchange.results_workbook import write_results

CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "zip": "application/zip",
}


def download(content: bytes, declaration: Declaration, extension: str, suffix: str = "") -> HttpResponse:
    stem = slugify(f"{declaration.establishment.name[:60]} {declaration.subject_name[:30]} {declaration.year} {suffix}")
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{stem}.{extension}"),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(content, content_type=CONTENT_TYPES[extension], headers=headers)


def results_download(version: Version) -> HttpResponse:
    return download(write_results(version), version.declaration, "xlsx", f"v{version.number}")
