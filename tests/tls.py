import ipaddress
from datetime import UTC, datetime

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding

from tests.sealing.certificates import write_pem


def private_authority(folder):
    """Gives the authority's certificate, and a file with the key and certificate that it issued to 127.0.0.1."""
    authority_key, key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    issuer, subject = (x509.Name.from_rfc4514_string(f"CN={name}") for name in ("Fictional authority", "Server"))
    dates = [datetime(year, 1, 1, tzinfo=UTC) for year in (2010, 2090)]

    def issue(name, public, *extensions):
        builder = x509.CertificateBuilder(issuer, name, public, x509.random_serial_number(), *dates)
        signer = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority_key.public_key())
        for extension in (*extensions, signer, x509.SubjectKeyIdentifier.from_public_key(public)):
            builder = builder.add_extension(extension, critical=isinstance(extension, x509.BasicConstraints))
        return builder.sign(authority_key, hashes.SHA256())

    signs_certificates = x509.KeyUsage(False, False, False, False, False, True, True, False, False)
    root = issue(issuer, authority_key.public_key(), x509.BasicConstraints(True, None), signs_certificates)
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    (folder / "authority.pem").write_bytes(root.public_bytes(Encoding.PEM))
    return folder / "authority.pem", write_pem(folder / "server.pem", key, issue(subject, key.public_key(), loopback))
