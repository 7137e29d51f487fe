"""Whether a PDF is, byte for byte, what a trusted key sealed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from cryptography import x509
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pyhanko.pdf_utils import generic

from apps.support.sealing import container, der
from apps.support.sealing.certificates import fingerprint_of, is_valid_at, name_of
from apps.support.sealing.demo_key import is_demo
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import trusted_certificates
from apps.support.sealing.pades import generic_cms
from apps.support.sealing.signatures import Signature, has_signature, read_signatures
from apps.support.sealing.time_stamps import certificates_of, stamp_info, stamped_at

# Those of a seal have twelve levels.
DEEPEST_SIGNED_ATTRIBUTES = 13

NO_SEAL = _("This file has no seal.")
ALTERED = _("This file was altered after it was sealed.")
UNKNOWN_ADDITION = _("This file was added to after it was sealed, with a key that this service does not trust.")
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
    certificate: x509.Certificate | None = None
    # Whether validation data and a document time stamp follow the seal.
    long_term: bool = False
    # When other software stops accepting the file: the end of the last authority's certificate, or of the seal's.
    verifiable_until: datetime | None = None

    def require_trusted(self, context: str) -> None:
        if not self.trusted:
            with translation.override("en"):
                raise SealingError(f"{context} {self.problem}")


def check_seal(pdf: bytes, extra_trusted: Iterable[bytes | Path] = ()) -> SealCheck:
    """By this machine's files alone. An unreadable certificate in `extra_trusted` raises SealingError."""
    return check_against(pdf, trusted_certificates(extra_trusted))


def check_against(pdf: bytes, trusted: set[x509.Certificate]) -> SealCheck:
    """No content of `pdf` raises."""
    if not has_signature(pdf):
        return SealCheck(problem=NO_SEAL)
    try:
        return _check(*read_signatures(pdf), trusted)
    except Exception:  # A damaged signature can fail in any of three parsers, each in many ways.
        return SealCheck(problem=ALTERED)


def _check(seal: Signature, last_stamp: Signature | None, trusted: set[x509.Certificate]) -> SealCheck:
    certificate = x509.load_der_x509_certificate(certificates_of(seal.container)[0].dump())
    application = seal.dictionary.get("/Prop_Build", {}).get("/App", {})
    ours = application.get("/Name") == f"/{container.APPLICATION}"
    if not _holds(seal) or (ours and not _is_closed(seal, certificate)):
        return SealCheck(problem=ALTERED)
    if last_stamp:
        # The key that closed the last stamp answers for every byte before it, earlier stamps included.
        closer = container.closer_of(last_stamp.encoded)
        if not (_covers_the_file(last_stamp) and _is_closed(last_stamp, closer)):
            return SealCheck(problem=ALTERED)
        if closer != certificate and not (closer in trusted and is_valid_at(closer, stamped_at(last_stamp.container))):
            return SealCheck(problem=UNKNOWN_ADDITION)
    elif ours and application.get("/REx") == container.LONG_TERM:
        return SealCheck(problem=ALTERED)

    sealed_at: datetime | None
    if stamp := seal.own_time_stamp:
        sealed_at = stamped_at(stamp)
    else:
        sealed_at = generic.parse_pdf_date(seal.dictionary["/M"]) if "/M" in seal.dictionary else None
    problem: StrOrPromise = ""
    if not ours or certificate not in trusted:
        problem = UNKNOWN_SIGNER
    elif not (sealed_at and is_valid_at(certificate, sealed_at)):
        problem = OUT_OF_DATE
    return SealCheck(
        intact=True,
        trusted=not problem,
        signer=name_of(certificate),
        fingerprint=fingerprint_of(certificate),
        sealed_at=sealed_at,
        timestamped=bool(stamp),
        demo=is_demo(certificate),
        problem=problem,
        certificate=certificate,
        long_term=bool(last_stamp),
        verifiable_until=certificates_of((last_stamp or seal).container)[0].not_valid_after,
    )


def _holds(seal: Signature) -> bool:
    # pyHanko encodes the signed attributes again, which takes minutes if they are deep enough: see `der`.
    if der.is_deeper_than(der.members(der.signer_of(seal.encoded))[3], DEEPEST_SIGNED_ATTRIBUTES):
        return False
    signer = seal.container["content"]["signer_infos"][0]
    digest = seal.digest(signer["digest_algorithm"]["algorithm"].native)
    return all(
        generic_cms.validate_sig_integrity(
            signer, certificates_of(seal.container)[0], expected_content_type="data", actual_digest=digest
        )
    )


def _covers_the_file(stamp: Signature) -> bool:
    imprint = stamp_info(stamp.container)["message_imprint"]
    return imprint["hashed_message"].native == stamp.digest("sha256")


def _is_closed(signature: Signature, certificate: x509.Certificate) -> bool:
    return signature.is_as_written and container.is_unaltered(signature.encoded, certificate)
