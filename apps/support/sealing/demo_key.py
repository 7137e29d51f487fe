"""The key that a machine makes for itself when it has been given none."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import NameOID

from apps.common.private_files import create_once

DEMO_NAME = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "qc-emissions DEMO (sans valeur / not for real use)")])
FOR_SIGNING_ONLY = x509.KeyUsage(
    digital_signature=True,
    content_commitment=True,
    key_encipherment=False,
    data_encipherment=False,
    key_agreement=False,
    key_cert_sign=False,
    crl_sign=False,
    encipher_only=False,
    decipher_only=False,
)


def is_demo(certificate: x509.Certificate) -> bool:
    return certificate.subject == DEMO_NAME


def ensure_demo_key(path: Path) -> None:
    create_once(path, _new_key_and_certificate)


def _new_key_and_certificate() -> bytes:
    key = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    certificate = x509.CertificateBuilder(
        issuer_name=DEMO_NAME,
        subject_name=DEMO_NAME,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        # Wide, so that a demo can be run with its clock set to any report year.
        not_valid_before=datetime(2010, 1, 1, tzinfo=UTC),
        not_valid_after=datetime.now(UTC) + timedelta(days=50 * 365),
    ).add_extension(FOR_SIGNING_ONLY, critical=True)
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return private + certificate.sign(key, hashes.SHA256()).public_bytes(pem)
