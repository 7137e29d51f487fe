"""Whether an uploaded PDF opens."""

from io import BytesIO

from pypdf import PdfReader

from apps.common.capped import TooCostlyError, run_capped


def opens_as_pdf(content: bytes) -> bool:
    """A small PDF can declare millions of pages or objects, so it is opened under a cap."""
    try:
        return b"%PDF-" in content[:1024] and run_capped(_has_pages, content, megabytes=700, seconds=10)
    except TooCostlyError:
        return False


def _has_pages(content: bytes) -> bool:
    try:
        return len(PdfReader(BytesIO(content)).pages) > 0
    except Exception:  # A damaged or locked PDF can fail in many ways.
        return False
