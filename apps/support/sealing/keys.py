"""The key that seals, and the certificates that this machine's files say to trust."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings

from apps.support.sealing.certificates import PEM_MARK, certificates_in, is_valid_at
from apps.support.sealing.demo_key import ensure_demo_key
from apps.support.sealing.errors import SealingError

logger = logging.getLogger(__name__)

CERTIFICATE_SUFFIXES = {".pem", ".crt", ".cer", ".der"}
# How long before a certificate ends the service begins to say so. The product's own choice.
WARNING_PERIOD = timedelta(days=90)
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


def usable_key(now: datetime) -> SealKey:
    key = sealing_key()
    if not is_valid_at(key.certificate, now):
        raise SealingError(
            f"The seal's certificate is valid only from {key.certificate.not_valid_before_utc:%Y-%m-%d} "
            f"to {key.certificate.not_valid_after_utc:%Y-%m-%d}. Replace QC_SEAL_KEY_FILE."
        )
    return key


def present_key() -> SealKey | None:
    """The key if there is one that can be read. It makes no demo key."""
    try:
        return _current_key() if settings.SEAL_KEY_FILE or _key_path().exists() else None
    except SealingError as error:
        logger.warning("%s", error)
        return None


def trusted_certificates(extra: Iterable[bytes | Path] = ()) -> set[x509.Certificate]:
    """The present key's certificate, those in the trusted folder, and `extra` (PEM or DER, or paths to them)."""
    trusted, problems = read_trusted_folder()
    for problem in problems:
        logger.warning("%s", problem)
    if key := present_key():
        trusted.add(key.certificate)
    return trusted | {certificate for source in extra for certificate in certificates_in(source)}


def read_trusted_folder() -> tuple[set[x509.Certificate], list[str]]:
    """Its certificates, and what could not be read. The folder need not exist."""
    folder, found, problems = Path(settings.SEAL_TRUSTED_DIR), set(), []
    try:
        # Unlike glob, this does not take a folder that may not be read for an empty one.
        paths = sorted(folder.iterdir())
    except FileNotFoundError:
        paths = []
    except OSError as error:
        return set(), [f"The folder {folder} (QC_SEAL_TRUSTED_DIR) cannot be read: {error}"]
    for path in paths:
        if path.suffix.lower() in CERTIFICATE_SUFFIXES:
            try:
                found.update(certificates_in(path))
            except SealingError as error:
                problems.append(str(error))
    return found, problems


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
