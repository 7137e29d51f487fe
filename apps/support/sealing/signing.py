"""Putting the PAdES seal on a PDF: at the level B-LTA where an authority is set, and B-B otherwise."""

import asyncio
import hashlib
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from io import BytesIO
from typing import Any, TypeVar

from asn1crypto.x509 import Certificate
from django.conf import settings
from django.utils import timezone
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from apps.support.sealing import container, der
from apps.support.sealing.certificates import for_pyhanko
from apps.support.sealing.checking import check_against
from apps.support.sealing.keys import SealKey, usable_key
from apps.support.sealing.outages import failed_last_time, noting_failures
from apps.support.sealing.pades import BuildProps, DocumentSecurityStore, SimpleCertificateStore, fields, signers
from apps.support.sealing.signatures import read_signatures
from apps.support.sealing.time_stamps import SIGNATURE_TIME_STAMP, Authority, certificates_of
from apps.support.sealing.validation_data import validation_data

Answer = TypeVar("Answer")

# Room for the signatures and a time stamp, beside the certificates. A fixed size spares a trial signature.
SIGNATURE_BYTES = 4_000
TIME_STAMP_BYTES = 16_000
# PDF/A forbids a hidden field, and PDF/UA wants a tag for any field on the page.
OFF_THE_PAGE = fields.InvisSigSettings(box_out_of_bounds=True)


class _Signer(signers.Signer):
    def __init__(self, key: SealKey, chain: list[Certificate], authority: Authority | None) -> None:
        self.key, self.authority = key, authority
        super().__init__(signing_cert=chain[0], cert_registry=SimpleCertificateStore.from_certs(chain))

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return container.sign(self.key.private, data)

    async def async_sign(self, *args: Any, **options: Any) -> Any:
        """As bytes, which pyHanko writes as they are: see `der`."""
        signed = await super().async_sign(*args, **options)
        encoded = signed.dump()
        if self.authority:
            signature = signed["content"]["signer_infos"][0]["signature"].native
            stamp = self.authority.stamp(hashlib.sha256(signature).digest(), "sha256")
            encoded = der.with_unsigned(encoded, SIGNATURE_TIME_STAMP, stamp)
        return container.close(encoded, self.key.private)


class _DocumentStamper(Authority):
    def __init__(self, url: str, key: SealKey) -> None:
        super().__init__(url)
        self.key = key

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        return container.close_time_stamp(self.stamp(message_digest, md_algorithm), self.key)


def ensure_sealing_works() -> None:
    """Raise the SealingError that can be foreseen, so that no PDF is rendered in vain."""
    key, url = usable_key(timezone.now()), settings.SEAL_TIMESTAMP_URL
    if failed_last_time(url):
        with noting_failures(url):
            _run(validation_data(_chain(key)))
            _run(validation_data(Authority(url).certificates()))


def seal(pdf: bytes) -> bytes:
    """Seal with the operating body's key, or raise SealingError."""
    key, url = usable_key(timezone.now()), settings.SEAL_TIMESTAMP_URL
    if not url:
        return _run(_sign(pdf, key, _chain(key), None))
    with noting_failures(url):
        sealed = _run(_sign_for_the_long_term(pdf, key, url))
        # An authority's clock, or its way of encoding, must not leave on record a file that would be refused.
        check_against(sealed, {key.certificate}).require_trusted("With the authority's stamp, the file is refused.")
    return sealed


def authority_certificates() -> list[Certificate]:
    """Those that the authority stamps with today, its own first."""
    with noting_failures(settings.SEAL_TIMESTAMP_URL):
        return Authority(settings.SEAL_TIMESTAMP_URL).certificates()


def renew(pdf: bytes, authority: list[Certificate]) -> bytes:
    """Append today's validation data and a new document time stamp. The caller has checked that the file is trusted."""
    now = timezone.now()
    chains = [*_not_yet_preserved(pdf, now), authority]
    return _run(_add_document_stamp(pdf, chains, usable_key(now), settings.SEAL_TIMESTAMP_URL))


def _not_yet_preserved(pdf: bytes, now: datetime) -> list[list[Certificate]]:
    first, last_stamp = read_signatures(pdf)
    if last_stamp:
        return [certificates_of(last_stamp.container)]
    # An expired stamp can no longer be vouched for, and the new one then dates the seal.
    stamps = [certificates_of(stamp)] if (stamp := first.own_time_stamp) else []
    return [certificates_of(first.container), *(chain for chain in stamps if chain[0].not_valid_after > now)]


async def _sign_for_the_long_term(pdf: bytes, key: SealKey, url: str) -> bytes:
    # First, so that a revoked key signs nothing.
    whole_chain = (await validation_data(_chain(key))).certificates
    signed = await _sign(pdf, key, whole_chain, Authority(url))
    return await _add_document_stamp(signed, _not_yet_preserved(signed, timezone.now()), key, url)


async def _sign(pdf: bytes, key: SealKey, chain: list[Certificate], authority: Authority | None) -> bytes:
    metadata = signers.PdfSignatureMetadata(
        field_name="Seal",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        app_build_props=BuildProps(name=container.APPLICATION, revision=container.LONG_TERM if authority else None),
    )
    field = fields.SigFieldSpec("Seal", invis_sig_settings=OFF_THE_PAGE, readable_field_name="Sceau / Seal")
    size = SIGNATURE_BYTES + sum(len(each.dump()) for each in chain) + (TIME_STAMP_BYTES if authority else 0)
    signer = signers.PdfSigner(metadata, _Signer(key, chain, authority), new_field_spec=field)
    return (await signer.async_sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), bytes_reserved=2 * size)).getvalue()


async def _add_document_stamp(pdf: bytes, chains: list[list[Certificate]], key: SealKey, url: str) -> bytes:
    gathered = [await validation_data(chain) for chain in chains]
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    DocumentSecurityStore.supply_dss_in_writer(
        writer,
        None,
        certs=[each for data in gathered for each in data.certificates],
        ocsps=[each for data in gathered for each in data.ocsp_responses],
        crls=[each for data in gathered for each in data.revocation_lists],
    )
    stamper = signers.PdfTimeStamper(
        _DocumentStamper(url, key), invis_settings=OFF_THE_PAGE, readable_field_name="Horodatage / Time stamp"
    )
    size = SIGNATURE_BYTES + len(_chain(key)[0].dump()) + TIME_STAMP_BYTES
    return (await stamper.async_timestamp_pdf(writer, "sha256", bytes_reserved=2 * size)).getvalue()


def _chain(key: SealKey) -> list[Certificate]:
    return [for_pyhanko(each) for each in (key.certificate, *key.issuers)]


def _run(work: Coroutine[Any, Any, Answer]) -> Answer:
    # An event loop cannot start in a thread that already runs one.
    with ThreadPoolExecutor(max_workers=1) as thread:
        return thread.submit(asyncio.run, work).result()
