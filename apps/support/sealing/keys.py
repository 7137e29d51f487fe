"""The key that seals, and the certificates whose seals are trusted."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings

from apps.support.sealing.demo_key import ensure_demo_key
from apps.support.sealing.errors import SealingError

logger = logging.getLogger(__name__)

PEM_MARK = b"-----BEGIN "
CERTIFICATE_SUFFIXES = {".pem", ".crt", ".cer", ".der"}
PrivateKey = rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey


@dataclass(frozen=True)
class SealKey:
    private: PrivateKey
    certificate: x509.Certificate
    issuers: tuple[x509.Certificate, ...]


def sealing_key() -> SealKey:
    if not settings.SEAL_KEY_FILE:
        ensure_demo_key(_key_path())
    return _current_key()


def trusted_certificates(extra: Iterable[bytes | Path] = ()) -> set[x509.Certificate]:
    """The present key's certificate, those in the trusted folder, and `extra` (PEM or DER, or paths to them)."""
    trusted = {certificate for source in extra for certificate in _certificates_in(source)}
    for path in Path(settings.SEAL_TRUSTED_DIR).glob("*"):
        if path.suffix.lower() in CERTIFICATE_SUFFIXES:
            try:
                trusted.update(_certificates_in(path))
            except SealingError as error:
                logger.warning("%s", error)
    if _key_path().exists():
        try:
            trusted.add(_current_key().certificate)
        except SealingError as error:
            logger.warning("%s", error)
    return trusted


def is_valid_at(certificate: x509.Certificate, moment: datetime) -> bool:
    return certificate.not_valid_before_utc <= moment <= certificate.not_valid_after_utc


def _certificates_in(source: bytes | Path) -> list[x509.Certificate]:
    try:
        data = source if isinstance(source, bytes) else Path(source).read_bytes()
        return x509.load_pem_x509_certificates(data) if PEM_MARK in data else [x509.load_der_x509_certificate(data)]
    except (OSError, ValueError) as error:
        place = "the bytes given" if isinstance(source, bytes) else source
        raise SealingError(f"No certificate can be read from {place}: {error}") from error


def _key_path() -> Path:
    return Path(settings.SEAL_KEY_FILE or settings.SEAL_DEMO_KEY_FILE)


def _current_key() -> SealKey:
    password = settings.SEAL_KEY_PASSWORD.encode() if settings.SEAL_KEY_FILE else b""
    try:
        return _parse_key(_key_path().read_bytes(), password or None)
    except (OSError, TypeError, ValueError) as error:
        raise SealingError(
            f"The seal's key {_key_path()} cannot be used (see QC_SEAL_KEY_FILE and QC_SEAL_KEY_PASSWORD): {error}"
        ) from error


# Checking an RSA key takes longer than sealing with it.
@lru_cache(maxsize=4)
def _parse_key(data: bytes, password: bytes | None) -> SealKey:
    private: object
    if PEM_MARK in data:
        private, certificates = (
            serialization.load_pem_private_key(data, password),
            x509.load_pem_x509_certificates(data),
        )
    else:
        private, first, others = pkcs12.load_key_and_certificates(data, password)
        certificates = [first, *others] if first else others
    if not isinstance(private, PrivateKey):
        raise ValueError("it holds no RSA or elliptic-curve key")
    own = next((each for each in certificates if each.public_key() == private.public_key()), None)
    if own is None:
        raise ValueError("none of its certificates belongs to the key")
    return SealKey(private, own, tuple(each for each in certificates if each != own))
