"""Reading and describing certificates."""

from datetime import datetime
from pathlib import Path

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID

from apps.support.sealing.errors import SealingError

PEM_MARK = b"-----BEGIN "


def certificates_in(source: bytes | Path) -> list[x509.Certificate]:
    try:
        data = source if isinstance(source, bytes) else Path(source).read_bytes()
        return x509.load_pem_x509_certificates(data) if PEM_MARK in data else [x509.load_der_x509_certificate(data)]
    except (OSError, ValueError) as error:
        place = "the bytes given" if isinstance(source, bytes) else source
        raise SealingError(f"No certificate can be read from {place}: {error}") from error


def is_valid_at(certificate: x509.Certificate, moment: datetime) -> bool:
    return certificate.not_valid_before_utc <= moment <= certificate.not_valid_after_utc


def fingerprint_of(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def name_of(certificate: x509.Certificate) -> str:
    names = certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(names[0].value) if names else certificate.subject.rfc4514_string()


def for_pyhanko(certificate: x509.Certificate) -> Certificate:
    return Certificate.load(certificate.public_bytes(Encoding.DER))
