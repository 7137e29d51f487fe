"""Reading the files inside a PDF that may come from anyone."""

import zlib
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _
from pypdf import PdfReader

from apps.support.sealing.errors import UnreadablePdfError

MAX_FILES = 2_000
MAX_TOTAL_BYTES = 500 * 1024**2


def embedded_files(pdf: bytes, *, max_total_bytes: int = MAX_TOTAL_BYTES) -> dict[str, bytes]:
    """The files by name, or UnreadablePdfError. This says nothing about the seal."""
    try:
        return _read(pdf, max_total_bytes)
    except UnreadablePdfError:
        raise
    except Exception as error:  # A damaged PDF can fail in many ways.
        raise UnreadablePdfError(_("This file is not a PDF, or is too damaged to read.")) from error


def _read(pdf: bytes, room: int) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    too_much = UnreadablePdfError(_("The files inside this PDF are too many or too large to read."))
    for attachment in PdfReader(BytesIO(pdf)).attachment_list:
        if len(files) == MAX_FILES:
            raise too_much
        specification: Any = attachment.pdf_object
        name = str(specification.get("/UF", attachment.name))
        if name in files:
            raise UnreadablePdfError(_("This PDF holds two files named “%(name)s”.") % {"name": name})
        stream = specification["/EF"]["/F"]
        # Inflated here, since the library's own limit is for the whole process rather than for this call.
        content = stream._data
        if stream.get("/Filter") in ("/FlateDecode", ["/FlateDecode"]):
            inflater = zlib.decompressobj()
            content = inflater.decompress(content, room + 1)
            if len(content) <= room and not inflater.eof:
                raise ValueError("The stream is cut short")
        elif "/Filter" in stream:
            content = attachment.content
        room -= len(content)
        if room < 0:
            raise too_much
        files[name] = content
    return files
