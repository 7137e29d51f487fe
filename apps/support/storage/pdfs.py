"""Opening an uploaded PDF."""

from io import BytesIO

from pypdf import PdfReader
from pypdf.generic import IndirectObject, StreamObject

from apps.common.capped import TooCostlyError, run_capped


def opens_as_pdf(content: bytes) -> bool:
    """A small PDF can declare millions of pages or objects, so it is opened under a cap."""
    try:
        return b"%PDF-" in content[:1024] and run_capped(_has_pages, content, megabytes=700, seconds=10)
    except TooCostlyError:
        return False


def streams_of(content: bytes) -> list[bytes] | None:
    """What it holds, unpacked, apart from its images. None if it does not open."""
    try:
        return run_capped(_streams, content, megabytes=700, seconds=20)
    except TooCostlyError:
        return None


def _streams(content: bytes) -> list[bytes] | None:
    try:
        reader = PdfReader(BytesIO(content))
        places = [(number, generation) for generation, numbers in reader.xref.items() for number in numbers]
        objects = (reader.get_object(IndirectObject(*place, reader)) for place in places)
        if reader.is_encrypted and not reader.decrypt(""):
            return None
        streams = (each for each in objects if isinstance(each, StreamObject) and each.get("/Subtype") != "/Image")
        return [stream.get_data() for stream in streams]
    except Exception:  # A damaged PDF can fail in many ways.
        return None


def _has_pages(content: bytes) -> bool:
    try:
        return len(PdfReader(BytesIO(content)).pages) > 0
    except Exception:  # A damaged or locked PDF can fail in many ways.
        return False
