"""What `check --deploy` asks of the PDFs that are already sealed."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.core import checks
from django.db import Error
from django.db.models import Count
from django.utils import timezone

from apps.support.seal_upkeep.recording import unrecorded
from apps.support.sealing.certificates import fingerprint_of, name_of
from apps.support.sealing.checks import SEAL
from apps.support.sealing.keys import present_key
from apps.support.sealing.models import SealCertificate, SealedFile
from apps.support.sealing.trust import has_database, known_certificates
from apps.support.storage.errors import StorageError


@checks.register(SEAL, deploy=True)
def check_sealed_files(**options: Any) -> list[checks.CheckMessage]:
    try:
        return list(_messages())
    except (Error, StorageError) as error:
        words = f"The sealed PDFs were not checked. Run `migrate`, and check the database and the store. {error}"
        return [checks.Error(words, id="seal_upkeep.E003")]


def _messages() -> Iterator[checks.CheckMessage]:

    if not has_database():
        return
    used = SealCertificate.objects.annotate(count=Count("files")).filter(count__gt=0)
    counts = Counter({row.certificate: row.count for row in used})
    broken = SealedFile.objects.filter(certificate=None).count()
    for _stored, check in unrecorded():
        if check and check.certificate:
            counts[check.certificate] += 1
        else:
            broken += 1
    for certificate in sorted(counts.keys() - known_certificates(), key=fingerprint_of):
        fingerprint = fingerprint_of(certificate)
        yield checks.Error(
            f"Sealed PDFs whose certificate is not trusted: {counts[certificate]}. It is “{name_of(certificate)}”, "
            f"valid until {certificate.not_valid_after_utc:%Y-%m-%d}.",
            hint=f"If that SHA-256 fingerprint is of a key of yours, run `qc-emissions seals trust {fingerprint}`.",
            id="seal_upkeep.E001",
        )
    if broken:
        yield checks.Error(f"Sealed PDFs that are missing or altered: {broken}. Run `audit`.", id="seal_upkeep.E002")
    if lapsing := SealedFile.objects.about_to_lapse(timezone.now()).count():
        yield checks.Warning(
            f"Sealed PDFs that other software will stop accepting within 90 days: {lapsing}.",
            hint="QC_SEAL_TIMESTAMP_URL must name an authority whose certificate lasts longer. Run `seals renew`.",
            id="seal_upkeep.W001",
        )
    withdrawn = {row.certificate for row in SealCertificate.objects.exclude(withdrawn_at=None)}
    if (key := present_key()) and key.certificate in withdrawn:
        yield checks.Error("The certificate in QC_SEAL_KEY_FILE was withdrawn. Replace the key.", id="seal_upkeep.E004")
