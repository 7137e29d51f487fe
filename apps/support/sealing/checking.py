"""Whether a PDF is, byte for byte, what a trusted key sealed."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path

from asn1crypto import cms
from cryptography import x509
from cryptography.x509.oid import NameOID
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pyhanko.pdf_utils import generic

from apps.support.sealing import container
from apps.support.sealing.demo_key import is_demo
from apps.support.sealing.keys import is_valid_at, trusted_certificates
from apps.support.sealing.pades import extract_certificate_info, generic_cms

BYTE_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+(\d{1,12})\s+(\d{1,12})\s+(\d{1,12})\s*\]")
MAX_SIGNATURE_BYTES = 1024**2
DICTIONARY_BYTES = 4096

NO_SEAL = _("This file has no seal.")
ALTERED = _("This file was altered after it was sealed.")
UNKNOWN_SIGNER = _("The seal is intact, but it is not one that this service trusts.")
OUT_OF_DATE = _("The seal is intact, but its certificate was not valid when the file was sealed.")


@dataclass(frozen=True)
class SealCheck:
    """A broken seal proves nothing, so it has no signer or time, and is never trusted."""

    intact: bool = False
    trusted: bool = False
    signer: str = ""
    # The SHA-256 of the signer's certificate, in hexadecimal.
    fingerprint: str = ""
    sealed_at: datetime | None = None
    # Whether `sealed_at` comes from a time-stamping authority rather than the sealing machine's clock.
    timestamped: bool = False
    demo: bool = False
    # Empty when the seal is intact and trusted.
    problem: StrOrPromise = ""


def check_seal(pdf: bytes, extra_trusted: Iterable[bytes | Path] = ()) -> SealCheck:
    """No content of `pdf` raises. An unreadable certificate in `extra_trusted` raises SealingError."""
    trusted = trusted_certificates(extra_trusted)
    # The file may come from anyone, so only its signature is parsed, and nothing is decompressed.
    found = BYTE_RANGE.match(pdf, max(pdf.rfind(b"/ByteRange"), 0))
    if not found:
        return SealCheck(problem=NO_SEAL)
    start, end, rest = map(int, found.groups())
    if not 0 < end - start <= MAX_SIGNATURE_BYTES or end + rest != len(pdf):
        return SealCheck(problem=ALTERED)
    try:
        return _check(pdf, start, end, trusted)
    except Exception:  # A damaged signature can fail in any of three parsers, each in many ways.
        return SealCheck(problem=ALTERED)


def _check(pdf: bytes, start: int, end: int, trusted: set[x509.Certificate]) -> SealCheck:
    signature = _signature_dictionary(pdf[:start][-DICTIONARY_BYTES:], pdf[end : end + DICTIONARY_BYTES])
    parsed = cms.ContentInfo.load(bytes.fromhex(pdf[start + 1 : end - 1].decode("ascii")))
    encoded = parsed.dump()
    signer_info = parsed["content"]["signer_infos"][0]
    signer = extract_certificate_info(parsed["content"]).signer_cert
    certificate = x509.load_der_x509_certificate(signer.dump())

    digest = hashlib.new(signer_info["digest_algorithm"]["algorithm"].native, pdf[:start] + pdf[end:]).digest()
    intact = all(
        generic_cms.validate_sig_integrity(signer_info, signer, expected_content_type="data", actual_digest=digest)
    )
    ours = signature.get("/Prop_Build", {}).get("/App", {}).get("/Name") == f"/{container.APPLICATION}"
    if ours:
        as_written = b"<" + encoded.hex().upper().encode().ljust(end - start - 2, b"0") + b">"
        intact = intact and pdf[start:end] == as_written and container.is_unaltered(encoded, certificate)
    if not intact:
        return SealCheck(problem=ALTERED)

    stamp = next(iter(generic_cms.extract_tst_data_iter(signer_info, signed=False)), None)
    if stamp:
        sealed_at = stamp["encap_content_info"]["content"].parsed["gen_time"].native
    else:
        sealed_at = generic.parse_pdf_date(signature["/M"]) if "/M" in signature else None
    problem: StrOrPromise = ""
    if not ours or certificate not in trusted:
        problem = UNKNOWN_SIGNER
    elif not is_valid_at(certificate, sealed_at):
        problem = OUT_OF_DATE
    names = certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)
    return SealCheck(
        intact=True,
        trusted=not problem,
        signer=str(names[0].value) if names else certificate.subject.rfc4514_string(),
        fingerprint=signer.sha256.hex(),
        sealed_at=sealed_at,
        timestamped=bool(stamp),
        demo=is_demo(certificate),
        problem=problem,
    )


def _signature_dictionary(before_contents: bytes, after_contents: bytes) -> generic.DictionaryObject:
    if not before_contents.rstrip().endswith(b"/Contents"):
        raise ValueError("The unsigned bytes are not the signature's contents")
    stream = BytesIO(before_contents.rpartition(b" obj")[2].lstrip() + b"()" + after_contents)
    return generic.DictionaryObject.read_from_stream(stream, generic.Reference(0))
