"""Templates to PDF/A-3b."""

import mimetypes
import warnings
from collections.abc import Mapping
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import weasyprint
from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation
from weasyprint.urls import URLFetcher, URLFetcherResponse


class StaticFetcher(URLFetcher):
    """Gives our own static files. Any other address stops the rendering, so no document is sealed with a hole in it."""

    def __init__(self) -> None:
        super().__init__(fail_on_errors=True)

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        path = unquote(urlsplit(url).path).removeprefix(settings.STATIC_URL)
        found = finders.find(path) if url.startswith(_static_root()) else None
        if not found:
            raise ValueError(f"{url} is not one of this product's static files")
        content_type = mimetypes.guess_type(found)[0] or "application/octet-stream"
        return URLFetcherResponse(url, Path(found).read_bytes(), {"Content-Type": content_type})


def render_pdf(
    template: str, context: Mapping[str, Any], *, language: str, attachments: Mapping[str, bytes] | None = None
) -> bytes:
    """Render a template that extends `sealing/base.html`. An attachment's MIME type follows from its name."""
    now = datetime.now(UTC).replace(microsecond=0)
    common = {"LANGUAGE_CODE": language, "body_name": settings.OPERATING_BODY_NAME, "rendered_at": now.isoformat()}
    with translation.override(language):
        html = render_to_string(template, common | dict(context))
    files = [
        weasyprint.Attachment(
            file_obj=BytesIO(content), name=name, description=name, created=now, modified=now, relationship="Data"
        )
        # A PDF's list of names has to be sorted.
        for name, content in sorted((attachments or {}).items())
    ]
    document = weasyprint.HTML(string=html, base_url=_static_root(), url_fetcher=StaticFetcher())
    with warnings.catch_warnings():
        # WeasyPrint leaves the closing of its colour profile to the garbage collector.
        warnings.filterwarnings("ignore", r"unclosed file .*\.icc", ResourceWarning)
        return document.write_pdf(pdf_variant="pdf/a-3b", attachments=files, finisher=_associate_files_once)


def _static_root() -> str:
    return f"file://{settings.STATIC_URL}"


def _associate_files_once(document: weasyprint.Document, pdf: Any) -> None:
    """WeasyPrint lists each associated file twice."""
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])
