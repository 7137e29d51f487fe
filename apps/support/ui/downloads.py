from django.http import HttpResponse
from django.utils.http import content_disposition_header

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def attachment(content: bytes | str, stem: str, extension: str) -> HttpResponse:
    """A file made for this request, which the browser saves and no cache keeps."""
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{stem}.{extension}"),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(content, content_type=CONTENT_TYPES[extension], headers=headers)
