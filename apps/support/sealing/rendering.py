"""Templates to PDFs that are both PDF/A-3b and PDF/UA-1."""

import gc
import mimetypes
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit
from xml.etree.ElementTree import Element

import pydyf
import weasyprint
from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from apps.support.sealing.characters import lacking_in, printable
from apps.support.sealing.columns import set_widths
from apps.support.sealing.contents import fill_contents
from apps.support.sealing.tagging import Tagger

VARIANT = "pdf/a-3b"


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


class _Html(weasyprint.HTML):
    def _ua_stylesheets(self, forms: bool = False) -> list[weasyprint.CSS]:
        """WeasyPrint's own defaults give every element six pseudo-elements, and compute a style for each."""
        return [_stylesheet("sealing/defaults.css")]


class _Fonts(threading.local):
    """Loaded once for each thread, since Pango's fonts cannot be shared between threads."""

    def __init__(self) -> None:
        self.configuration = FontConfiguration()


def render_pdf(
    template: str, context: Mapping[str, Any], *, language: str, attachments: Mapping[str, bytes] | None = None
) -> bytes:
    """Render a template that extends `sealing/base.html`. An attachment's MIME type follows from its name."""
    now = datetime.now(UTC).replace(microsecond=0)
    common = {"LANGUAGE_CODE": language, "body_name": settings.OPERATING_BODY_NAME, "rendered_at": now.isoformat()}
    with translation.override(language):
        html = render_to_string(template, common | dict(context))
    lacking: set[str] = set()
    while True:
        # Only the layout tells which characters the fonts lack, so a document that has some is made again.
        with _without_garbage_collection():
            pdf, found = _write(*printable(html, lacking), _files(attachments or {}, now))
        if found <= lacking:
            return pdf
        lacking |= found


def _write(text: str, has_numbered_characters: bool, files: list[weasyprint.Attachment]) -> tuple[bytes, set[str]]:
    """The PDF, and the characters that it could not show."""
    html = _Html(string=text, base_url=_static_root(), url_fetcher=StaticFetcher())
    head, body = html.etree_element.find("head"), html.etree_element.find("body")
    if has_numbered_characters:
        for note in body.iterfind(".//*[@id='numbered-characters']"):
            del note.attrib["hidden"]
    fill_contents(body)
    for table in body.iter("table"):
        set_widths(table)
    laid_out = html.render(_fonts().configuration, stylesheets=_take_stylesheets(head), pdf_variant=VARIANT)
    tagger = Tagger(laid_out, body)

    def finish(document: weasyprint.Document, pdf: pydyf.PDF) -> None:
        tagger.add_to(pdf)
        _claim_accessibility(pdf)
        _associate_files_once(pdf)

    with warnings.catch_warnings():
        # WeasyPrint leaves the closing of its colour profile to the garbage collector.
        warnings.filterwarnings("ignore", r"unclosed file .*\.icc", ResourceWarning)
        written = tagger.document.write_pdf(pdf_variant=VARIANT, attachments=files, finisher=finish)
    return written, lacking_in(tagger.document)


def _files(attachments: Mapping[str, bytes], now: datetime) -> list[weasyprint.Attachment]:
    return [
        weasyprint.Attachment(
            file_obj=BytesIO(content), name=name, description=name, created=now, modified=now, relationship="Data"
        )
        # A PDF's list of names has to be sorted.
        for name, content in sorted(attachments.items())
    ]


def _take_stylesheets(head: Element) -> list[weasyprint.CSS]:
    """Those that the template links, out of its head so that WeasyPrint does not parse them again."""
    links = head.findall("link[@rel='stylesheet']")
    for link in links:
        head.remove(link)
    return [_stylesheet(link.attrib["href"]) for link in links]


@cache
def _stylesheet(address: str) -> weasyprint.CSS:
    return weasyprint.CSS(url=urljoin(_static_root(), address), url_fetcher=StaticFetcher())


@cache
def _fonts() -> _Fonts:
    return _Fonts()


def _static_root() -> str:
    return f"file://{settings.STATIC_URL}"


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A layout keeps nearly all that it makes, so looking for garbage in it takes a sixth of the time for nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _claim_accessibility(pdf: pydyf.PDF) -> None:
    """WeasyPrint's metadata name one standard only."""
    metadata = pdf.objects[int(pdf.catalog["Metadata"].split()[0])]
    claim = render_to_string("sealing/accessibility.xml").encode()
    metadata.stream[0] = metadata.stream[0].replace(b"</rdf:RDF>", claim + b"</rdf:RDF>")


def _associate_files_once(pdf: pydyf.PDF) -> None:
    """WeasyPrint lists each associated file twice."""
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])
