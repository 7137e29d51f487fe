"""A certificate authority and a time-stamping authority. OpenSSL makes their time stamps and OCSP responses."""

import subprocess
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID

from apps.support.sealing.demo_key import FOR_SIGNING_ONLY
from tests.sealing.certificates import make_certificate, write_pem

AS_AUTHORITY = [
    x509.BasicConstraints(ca=True, path_length=None),
    x509.KeyUsage(True, False, False, False, False, True, True, False, False),
]
STAMPING = """
[tsa]
default_tsa = fictional
[fictional]
serial = serial
signer_cert = stamper.pem
signer_key = stamper.pem
signer_digest = sha256
default_policy = 1.2.3.4
digests = {digests}
ess_cert_id_alg = sha256
"""


class Authorities:
    """The sealing key's chain is root, issuer, key. The stamper has a root of its own."""

    def __init__(self, folder):
        self.folder, self.address = folder, ""
        self.asked, self.issued, self.revoked = [], [], set()
        # The answer to give in place of the true one, by path.
        self.answers = {}
        self.digests = "sha256"
        folder.mkdir()

    def set_up(self):
        self.pairs = {name: make_certificate(f"Fictive {name}", extensions=AS_AUTHORITY) for name in ("root", "time")}
        self.pairs["issuer"] = self._issue("Autorité fictive", "root", 7300, *AS_AUTHORITY)
        write_pem(self.folder / "issuer.pem", *self.pairs["issuer"])
        self.new_stamper(days=3650)

    @property
    def roots(self):
        return [self.pairs[name][1] for name in ("root", "time")]

    def new_stamper(self, days):
        usage = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING])
        self.stamper = self._issue("Horodateur fictif", "time", days, FOR_SIGNING_ONLY, usage)
        write_pem(self.folder / "stamper.pem", *self.stamper)

    def new_sealing_key(self, days, *, with_chain=True, key=None):
        pair = self._issue(f"Sceau fictif {len(self.issued) + 1}", "issuer", days, FOR_SIGNING_ONLY, key=key)
        self.issued.append(pair[1])
        chain = [self.pairs["issuer"][1]] if with_chain else []
        return write_pem(self.folder / f"key-{len(self.issued)}.pem", *pair, *chain)

    def answer(self, path, body):
        self.asked.append(path)
        if path in self.answers:
            given = self.answers[path]
            return given(body) if callable(given) else given
        name, _dot, kind = path.removeprefix("/").partition(".")
        if name == "stamp":
            return self.stamp(body)
        if name == "ocsp":
            return 200, "application/ocsp-response", self._status(body)
        if kind == "crl":
            return 200, "application/pkix-crl", self._revocation_list(*self.pairs[name])
        return 200, "application/pkix-cert", self.pairs[name][1].public_bytes(Encoding.DER)

    def stamp(self, request):
        (self.folder / "stamping.cnf").write_text(STAMPING.format(digests=self.digests))
        reply = self._openssl("ts -reply -config stamping.cnf -queryfile /dev/stdin", request)
        return 200, "application/timestamp-reply", reply

    def _issue(self, name, issuer, days, *extensions, key=None):
        def address(path):
            return x509.UniformResourceIdentifier(f"{self.address}/{path}")

        access = [x509.AccessDescription(AuthorityInformationAccessOID.CA_ISSUERS, address(f"{issuer}.crt"))]
        if issuer == "issuer":
            access.append(x509.AccessDescription(AuthorityInformationAccessOID.OCSP, address("ocsp")))
        lists = x509.CRLDistributionPoints([x509.DistributionPoint([address(f"{issuer}.crl")], None, None, None)])
        extensions = [*extensions, lists, x509.AuthorityInformationAccess(access)]
        return make_certificate(name, key=key, issuer=self.pairs[issuer], days=days, extensions=extensions)

    def _status(self, request):
        lines = []
        for each in self.issued:
            state, when = ("R", "200101000000Z") if each in self.revoked else ("V", "")
            serial = each.serial_number.to_bytes((each.serial_number.bit_length() + 7) // 8).hex().upper()
            lines.append(f"{state}\t491231000000Z\t{when}\t{serial}\tunknown\t/CN={serial}\n")
        (self.folder / "index").write_text("".join(lines))
        signer = "-CA issuer.pem -rsigner issuer.pem -ndays 1"
        return self._openssl(f"ocsp -index index {signer} -reqin - -respout -", request)

    def _revocation_list(self, key, certificate):
        now = datetime.now(UTC)
        builder = x509.CertificateRevocationListBuilder(
            certificate.subject, now - timedelta(hours=1), now + timedelta(days=7)
        )
        for each in self.revoked:
            entry = x509.RevokedCertificateBuilder(each.serial_number, now - timedelta(hours=2))
            builder = builder.add_revoked_certificate(entry.build())
        return builder.sign(key, hashes.SHA256()).public_bytes(Encoding.DER)

    def _openssl(self, arguments, given):
        command = ["openssl", *arguments.split()]
        return subprocess.run(command, input=given, cwd=self.folder, capture_output=True, check=True).stdout
