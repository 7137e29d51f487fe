"""Encrypting second-factor secrets, so that a copy of the database gives nobody's codes."""

import logging
from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

logger = logging.getLogger(__name__)

# Tells an encrypted value from one that release 1.0.0 stored, which is in base 32 or 16.
PREFIX = "fernet:"


class UnreadableSecretError(ValidationError):
    """A form that checks a code shows it as its error, and so accepts no code."""

    def __init__(self) -> None:
        words = _(
            "Security codes cannot be checked at the moment, because of a fault in the service’s settings. "
            "Your app and your recovery codes are not at fault. Tell the service’s support."
        )
        super().__init__(words, code="unreadable_secret")


def encrypt(secret: str) -> str:
    return PREFIX + _cipher().encrypt(secret.encode()).decode()


def decrypt(stored: str) -> str:
    if (secret := decrypt_or_none(stored)) is None:
        logger.error("A second-factor secret cannot be decrypted with the keys that are set. Run `check --deploy`.")
        raise UnreadableSecretError
    return secret


def decrypt_or_none(stored: str) -> str | None:
    try:
        return _cipher().decrypt(stored.removeprefix(PREFIX).encode()).decode()
    except InvalidToken:
        return None


def _cipher() -> MultiFernet:
    """The first key encrypts. All are derived alike, so a former SECRET_KEY can be given as the former key."""
    own = settings.SECOND_FACTOR_KEY or settings.SECRET_KEY
    keys = filter(None, [own, settings.SECOND_FACTOR_FORMER_KEY, settings.SECRET_KEY])
    return MultiFernet(Fernet(_derived(key)) for key in keys)


def _derived(key: str) -> bytes:
    return urlsafe_b64encode(HKDF(SHA256(), 32, salt=None, info=b"qc-emissions second factor").derive(key.encode()))
