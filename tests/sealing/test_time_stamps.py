import hashlib
import ipaddress
import threading
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from apps.support.sealing import outages
from apps.support.sealing.checking import check_seal
from apps.support.sealing.errors import SealingError
from apps.support.sealing.signing import ensure_sealing_works, seal
from apps.support.sealing.time_stamps import Authority
from config.logs import _described
from tests.ports import reserved_port
from tests.sealing.certificates import make_certificate, write_pem
from tests.sealing.servers import proxying, serving

pytestmark = pytest.mark.exhaustive


def reason_logged(pdf):
    with pytest.raises(SealingError) as raised:
        seal(pdf)
    return _described(raised.value)["message"]


def test_the_stamp_gives_the_time_and_not_the_machine(pdf, authorities, time_machine):
    now = datetime.now(UTC)
    time_machine.move_to(now + timedelta(hours=5))
    assert abs(check_seal(seal(pdf)).sealed_at - now) < timedelta(hours=1)


def test_a_refusal_keeps_its_reason(pdf, authorities):
    authorities.digests = "sha512"
    assert "refused (rejection): Message digest algorithm is not supported.; bad_alg" in reason_logged(pdf)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((429, "text/plain", b"Quota\nexceeded"), "HTTP 429 Too Many Requests: Quota exceeded"),
        ((200, "text/html", b"<h1>Sign in</h1>"), "not a time stamp: <h1>Sign in</h1>"),
        ((200, "application/timestamp-reply", b""), "not a time stamp: (empty)"),
        # Granted, with no token.
        ((200, "application/timestamp-reply", bytes.fromhex("30053003020100")), "not a time stamp"),
    ],
)
def test_another_answer_is_quoted(pdf, authorities, answer, words):
    authorities.answers["/stamp"] = answer
    assert words in reason_logged(pdf)


def test_a_replayed_or_damaged_stamp_is_refused(pdf, authorities):
    other = Authority("").request_cms(hashlib.sha256().digest(), "sha256")[1]
    authorities.answers["/stamp"] = authorities.stamp(other.dump())
    assert "another request" in reason_logged(pdf)

    def damaged(request):
        status, kind, reply = authorities.stamp(request)
        return status, kind, reply[:-1] + bytes([reply[-1] ^ 1])

    authorities.answers["/stamp"] = damaged
    assert "signature does not hold" in reason_logged(pdf)


def test_an_address_s_password_is_not_in_the_reason(pdf, authorities, settings):
    settings.SEAL_TIMESTAMP_URL = "user:hunter2@127.0.0.1/stamp"
    with pytest.raises(SealingError, match="could not be reached") as raised:
        seal(pdf)
    assert "hunter2" not in str(raised.value)


def test_a_silent_authority_is_left_alone_for_a_while(pdf, authorities, monkeypatch):
    seal(pdf)
    released = threading.Event()
    authorities.answers["/stamp"] = lambda request: released.wait() and (503, "text/plain", b"")
    authorities.asked.clear()
    monkeypatch.setattr("apps.support.sealing.time_stamps.TIMEOUT_SECONDS", 0.2)
    monkeypatch.setattr(outages, "SLOW_SECONDS", 0.1)
    monkeypatch.setattr(outages, "PAUSE_SECONDS", 3600)
    try:
        assert "timed out" in reason_logged(pdf)
        with pytest.raises(SealingError, match="timed out"):
            ensure_sealing_works()
    finally:
        released.set()
    assert len(authorities.asked) <= 1


@pytest.mark.parametrize("variable", ["http_proxy", "HTTP_PROXY"])
def test_every_call_goes_through_the_proxy(pdf, authorities, monkeypatch, variable):
    with proxying(seen := [], authorities.address) as proxy:
        monkeypatch.setenv(variable, proxy)
        assert check_seal(seal(pdf)).long_term
        assert sorted(seen) == sorted(authorities.address + path for path in authorities.asked)
        assert {"/stamp", "/ocsp", "/root.crl", "/root.crt"} <= set(authorities.asked)
        seen.clear()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        seal(pdf)
        assert seen == []


def test_a_proxy_s_refusal_names_the_proxy(pdf, authorities, monkeypatch):
    seal(pdf)
    with proxying([]) as proxy:
        monkeypatch.setenv("http_proxy", proxy.replace("//", "//user:hunter2@"))
        assert "through the proxy 127.0.0.1 with HTTP 403 Forbidden: Not on the list" in reason_logged(pdf)
    with reserved_port() as closed:
        monkeypatch.setenv("http_proxy", "http://user:hunter2@{}:{}".format(*closed.getsockname()))
        assert "reached through the proxy 127.0.0.1: [Errno 111] Connection refused" in reason_logged(pdf)


def test_https_through_the_proxy_with_a_private_root(pdf, authorities, settings, monkeypatch, tmp_path):
    names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    pair = make_certificate("Serveur fictif", extensions=[names])
    (tmp_path / "roots.pem").write_bytes(pair[1].public_bytes(Encoding.PEM))
    with (
        serving(authorities.answer, write_pem(tmp_path / "server.pem", *pair)) as address,
        proxying(seen := [], address) as proxy,
    ):
        settings.SEAL_TIMESTAMP_URL = f"{address}/stamp"
        monkeypatch.setenv("HTTPS_PROXY", proxy)
        assert "CERTIFICATE_VERIFY_FAILED" in reason_logged(pdf)
        monkeypatch.delenv("REQUESTS_CA_BUNDLE", raising=False)
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "roots.pem"))
        assert check_seal(seal(pdf)).long_term
    assert seen == [address.removeprefix("https://")] * 3
