from datetime import datetime
from typing import Self

from cryptography import x509
from django.db import models
from django.utils import timezone

from apps.support.sealing.keys import WARNING_PERIOD
from apps.support.storage.models import StoredFile


class SealCertificate(models.Model):
    """A certificate that has sealed a file here. `trust.py` says when it is trusted."""

    fingerprint = models.CharField(primary_key=True, max_length=64)
    der = models.BinaryField()
    # One HMAC of the certificate for each secret under which the service has trusted it.
    endorsements = models.JSONField(default=list)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    @property
    def certificate(self) -> x509.Certificate:
        return x509.load_der_x509_certificate(bytes(self.der))


class SealedFiles(models.QuerySet["SealedFile"]):
    def still_verifiable(self, now: datetime) -> Self:
        return self.filter(is_latest=True, verifiable_until__gt=now)

    def about_to_lapse(self, now: datetime) -> Self:
        return self.still_verifiable(now).filter(verifiable_until__lt=now + WARNING_PERIOD)


class SealedFile(models.Model):
    """What is known of a sealed PDF without opening it. A renewal is another file, which begins with the original."""

    file = models.OneToOneField(StoredFile, models.PROTECT, primary_key=True, related_name="+")
    original = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    # Of the key that sealed or renewed it. Empty, like `verifiable_until`, if the seal was found broken.
    certificate = models.ForeignKey(SealCertificate, models.PROTECT, null=True, blank=True, related_name="files")
    long_term = models.BooleanField()
    verifiable_until = models.DateTimeField(null=True, blank=True)
    recorded_at = models.DateTimeField(default=timezone.now)
    is_latest = models.BooleanField(default=True)
    renewal_failed_at = models.DateTimeField(null=True, blank=True)

    objects = SealedFiles.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["original"], condition=models.Q(is_latest=True), name="one_latest_copy")
        ]
