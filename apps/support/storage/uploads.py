"""Receiving a file from a form."""

import logging
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.support.storage.antivirus import NoVerdictError, threat_in
from apps.support.storage.errors import UnscannableError

logger = logging.getLogger(__name__)

MOST_FILES = 10


class SizeLimitHandler(FileUploadHandler):
    """Stops keeping an upload once it is over the limit, so that it cannot fill the disk.

    The form gets its name and size, to refuse it, and the other fields are kept.
    """

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start + len(raw_data) <= settings.MAX_UPLOAD_BYTES else None

    def file_complete(self, file_size: int) -> UploadedFile | None:
        if file_size <= settings.MAX_UPLOAD_BYTES:
            return None
        for handler in self.request.upload_handlers if self.request else ():
            handler.upload_interrupted()
        return UploadedFile(BytesIO(), self.file_name, self.content_type, file_size)


class UploadField(forms.FileField):
    """Refuses a file that is empty, too large, infected, or not of the `extensions` given, such as ["csv", "xlsx"]."""

    default_error_messages = {
        "empty": gettext_lazy("This file is empty. Check that it was saved, and choose it again.")
    }

    def __init__(self, *, extensions: Sequence[str] = (), **options: Any) -> None:
        self.extensions = tuple(f".{extension.lstrip('.').lower()}" for extension in extensions)
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        """`uploads.js` refuses a large file as it is chosen, and puts its name in the message."""
        limit = {"data-most-bytes": settings.MAX_UPLOAD_BYTES, "data-too-large": lazy(_too_large, str)("{name}")}
        return limit | ({"accept": ",".join(self.extensions)} if self.extensions else {})

    def validate(self, value: Any) -> None:
        super().validate(value)
        if not value:
            return
        if value.size > settings.MAX_UPLOAD_BYTES:
            raise ValidationError(_too_large(value.name), code="too_large")
        if self.extensions and not value.name.lower().endswith(self.extensions):
            raise ValidationError(
                _("“%(name)s” is not of an accepted type: %(extensions)s."),
                code="extension",
                params={"name": value.name, "extensions": ", ".join(self.extensions)},
            )
        if threat := _scanned(value):
            raise ValidationError(
                _("“%(name)s” was refused because the virus scanner found %(threat)s in it."),
                code="infected",
                params={"name": value.name, "threat": threat},
            )


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(UploadField):
    widget = SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if len(data or []) > MOST_FILES:
            raise forms.ValidationError(_("Attach at most %(count)s files at a time.") % {"count": MOST_FILES})
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or []]


def _scanned(upload: Any) -> str | None:
    try:
        return threat_in(upload)
    except NoVerdictError as error:
        logger.error("The virus scanner gave no verdict: %s", error)
        message = _("The file was not saved because it could not be checked for viruses. Try again later.")
    except UnscannableError as error:
        logger.warning("An upload could not be scanned whole: %s", error)
        message = _(
            "“%(name)s” was refused because the virus scanner could not read all of it. It may be too large, damaged, "
            "protected by a password, or of a type that the scanner cannot open. Send it in smaller parts, or as a "
            "PDF, XLSX or CSV file with no password."
        )
    raise ValidationError(message, code="not_scanned", params={"name": upload.name})


def _too_large(name: str) -> str:
    message = _("“%(name)s” is larger than the limit of %(limit)s MB. Split it or make it smaller.")
    return message % {"name": name, "limit": settings.MAX_UPLOAD_BYTES // 1024**2}
