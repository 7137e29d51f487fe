"""What `check --deploy` asks of the file store and the virus scanner."""

import tempfile
import uuid
from typing import Any

from django.conf import settings
from django.core import checks
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import Error

from apps.support.storage.antivirus import NoVerdictError, probes
from apps.support.storage.errors import UnscannableError
from apps.support.storage.models import StoredFile

# Unlike a fault tagged `security`, these stop no process: filings are received while a service is down.
SERVICES = "services"
SAMPLE = 5


@checks.register(checks.Tags.security, deploy=True)
def check_bucket(**options: Any) -> list[checks.CheckMessage]:
    try:
        refusal = default_storage.refusal() if hasattr(default_storage, "refusal") else None
    except Exception:  # An outage, which the next check reports.
        return []
    words = f"The file store answers {refusal}. Check QC_S3_BUCKET, its region and its credentials."
    return [checks.Error(words, id="storage.E001")] if refusal else []


@checks.register(SERVICES, deploy=True)
def check_store(**options: Any) -> list[checks.CheckMessage]:
    if not settings.PRODUCTION:
        return []
    try:
        name = default_storage.save(f"check-{uuid.uuid4().hex}", ContentFile(b"check"))
        with default_storage.open(name) as file:
            file.read()
        default_storage.delete(name)
        expected = _latest_files()
        is_another = bool(expected) and not any(default_storage.exists(stored.path) for stored in expected)
    except Exception as error:  # Each backend has exceptions of its own.
        return [checks.Error(f"The file store could not write, read and delete a file: {error}", id="storage.E002")]
    words = "The file store has none of the database's latest files. Is it the right bucket or folder?"
    return [checks.Error(words, id="storage.E003")] if is_another else []


@checks.register(SERVICES, deploy=True)
def check_scanner(**options: Any) -> list[checks.CheckMessage]:
    if not (address := settings.CLAMAV_ADDRESS):
        return []
    reports = True
    try:
        reports = probes.reports_what_it_skips(address)
        with tempfile.TemporaryFile() as largest:
            largest.truncate(settings.MAX_UPLOAD_BYTES)
            reads_all = probes.scan_to_the_end(address, largest) is None
    except UnscannableError:
        reads_all = False
    except NoVerdictError as error:
        return [checks.Error(f"clamd gives no verdict, so every upload is refused: {error}", id="storage.E004")]
    faults = [
        (not reports, "clamd does not say what it skips, so some types of file are refused.", "W001"),
        (not reads_all, "clamd does not read files as large as an upload may be, so those are refused.", "W002"),
    ]
    hint = "Give it the settings of docs/storage.md."
    return [checks.Warning(words, hint, id=f"storage.{code}") for found, words, code in faults if found]


def _latest_files() -> list[StoredFile]:
    try:
        return list(StoredFile.objects.order_by("-stored_at")[:SAMPLE])
    except Error:  # The database is down or not yet migrated.
        return []
