from django.http import HttpResponse
from django.utils.text import slugify

from apps.declarations.models import Declaration, Version
from apps.support.ui.downloads import attachment
from apps.transfer.exchange.results_workbook import write_results


def download(content: bytes, declaration: Declaration, extension: str, suffix: str = "") -> HttpResponse:
    stem = slugify(f"{declaration.establishment.name[:60]} {declaration.subject_name[:30]} {declaration.year} {suffix}")
    return attachment(content, stem, extension)


def results_download(version: Version) -> HttpResponse:
    return download(write_results(version), version.declaration, "xlsx", f"v{version.number}")
