"""Putting the PAdES seal on a PDF."""

from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import Any

from asn1crypto import cms
from asn1crypto.x509 import Certificate
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.utils import timezone
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko_certvalidator.registry import SimpleCertificateStore

from apps.support.sealing import container
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import SealKey, is_valid_at, sealing_key
from apps.support.sealing.pades import BuildProps, fields, signers, timestamps

# Room for the signatures and a time stamp, beside the certificates. A fixed size spares a trial signature.
SIGNATURE_BYTES = 4_000
TIME_STAMP_BYTES = 16_000
TIME_STAMP_TIMEOUT_SECONDS = 20


class _Signer(signers.Signer):
    def __init__(self, key: SealKey) -> None:
        self.key = key
        self.chain = [Certificate.load(each.public_bytes(Encoding.DER)) for each in (key.certificate, *key.issuers)]
        super().__init__(signing_cert=self.chain[0], cert_registry=SimpleCertificateStore.from_certs(self.chain))

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return container.sign(self.key.private, data)

    async def async_sign(self, *args: Any, **options: Any) -> cms.ContentInfo:
        return container.close(await super().async_sign(*args, **options), self.key.private)


def seal(pdf: bytes) -> bytes:
    """Seal with the operating body's key, or raise SealingError."""
    key = sealing_key()
    if not is_valid_at(key.certificate, timezone.now()):
        raise SealingError(
            f"The seal's certificate is valid only from {key.certificate.not_valid_before_utc:%Y-%m-%d} "
            f"to {key.certificate.not_valid_after_utc:%Y-%m-%d}. Replace QC_SEAL_KEY_FILE."
        )
    # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
    with ThreadPoolExecutor(max_workers=1) as thread:
        return thread.submit(_sign, pdf, _Signer(key), settings.SEAL_TIMESTAMP_URL).result()


def _sign(pdf: bytes, signer: _Signer, authority: str) -> bytes:
    metadata = signers.PdfSignatureMetadata(
        field_name="Seal",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        app_build_props=BuildProps(name=container.APPLICATION),
    )
    stamper = timestamps.HTTPTimeStamper(authority, timeout=TIME_STAMP_TIMEOUT_SECONDS) if authority else None
    size = SIGNATURE_BYTES + sum(len(each.dump()) for each in signer.chain) + (TIME_STAMP_BYTES if authority else 0)
    try:
        sealed = signers.PdfSigner(metadata, signer, timestamper=stamper).sign_pdf(
            IncrementalPdfFileWriter(BytesIO(pdf)), bytes_reserved=2 * size
        )
    except OSError as error:
        raise SealingError(f"The time-stamping authority (QC_SEAL_TIMESTAMP_URL) gave no stamp: {error}") from error
    return sealed.getvalue()
