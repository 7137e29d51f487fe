from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from cryptography.x509.oid import NameOID


def make_certificate(name, *, key=None, issuer=None, years=(2010, 2090), days=None, extensions=()):
    """A key and its certificate, signed by `issuer` (another such pair) or by itself. `days` count from today."""
    now = datetime.now(UTC)
    dates = [datetime(year, 1, 1, tzinfo=UTC) for year in years]
    if days is not None:
        dates = [now - timedelta(days=400), now + timedelta(days=days)]
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(
        issuer[1].subject if issuer else subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        *dates,
    )
    for extension in extensions:
        critical = isinstance(extension, x509.BasicConstraints | x509.KeyUsage | x509.ExtendedKeyUsage)
        builder = builder.add_extension(extension, critical)
    return key, builder.sign(issuer[0] if issuer else key, hashes.SHA256())


def write_pem(path, key, *certificates):
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    path.write_bytes(private + b"".join(each.public_bytes(Encoding.PEM) for each in certificates))
    return path
