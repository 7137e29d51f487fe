"""A provider that is down, slow or wrong, which no real one is on demand. Each case spoils one sound answer."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest
from django.contrib.auth import get_user

from apps.support.accounts import provider_client
from apps.support.accounts.models import User
from tests.accounts.providers import CALLBACK, LOGIN, use_provider
from tests.ports import reserved_port

pytestmark = pytest.mark.django_db
DISCOVERY = "/.well-known/openid-configuration"
UNAVAILABLE, UNCONFIRMED = "ne répond pas", "n’a pas confirmé"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        answer = self.server.answers[self.path]
        with suppress(OSError):
            if answer == "silence":
                self.server.is_over.wait()
                return
            self.send_response(answer if isinstance(answer, int) else 200)
            self.end_headers()
            while answer == "trickle" and not self.server.is_over.wait(0.02):
                self.wfile.write(b" ")
            self.wfile.write(answer if isinstance(answer, bytes) else json.dumps(answer).encode())

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setattr(provider_client, "WAIT_SECONDS", 300)
    # The port stays reserved, so that nobody else answers on it once the provider is down.
    with reserved_port() as holder, ThreadingHTTPServer(holder.getsockname(), Handler) as server:
        server.issuer, server.is_over = f"http://127.0.0.1:{server.server_port}", threading.Event()
        endpoints = {f"{name}_endpoint": f"{server.issuer}/{name}" for name in ("authorization", "token", "userinfo")}
        server.answers = {
            DISCOVERY: endpoints | {"issuer": server.issuer, "jwks_uri": f"{server.issuer}/keys"},
            "/token": {"access_token": "t", "id_token": id_token(server)},
            "/userinfo": {"sub": "1", "email": "new@example.test", "email_verified": True, "name": "Test Person"},
        }
        use_provider(settings, server.issuer)
        threading.Thread(target=server.serve_forever, args=[0.005]).start()
        yield server
        server.is_over.set()
        server.shutdown()


def id_token(server, **claims):
    return jwt.encode({"iss": server.issuer, "aud": "qc", "sub": "1", "exp": 2**32} | claims, "k" * 32)


def sign_in(client, on_return=lambda: None):
    if (leaving := client.post(LOGIN)).status_code != 302:
        return leaving
    on_return()
    return client.get(CALLBACK, {"code": "c", "state": parse_qs(urlsplit(leaving.url).query)["state"]})


def assert_refused(response, words=UNAVAILABLE):
    assert (response.status_code, words in response.text, User.objects.count()) == (401, True, 0)


def test_the_sound_answers_sign_in(client, provider):
    sign_in(client)
    assert get_user(client).email == "new@example.test"


@pytest.mark.parametrize("when", ["leaving", "returning"])
def test_a_provider_that_is_down(client, provider, caplog, when):
    def stop():
        provider.shutdown()
        provider.socket.close()

    if when == "leaving":
        stop()
    assert_refused(sign_in(client, stop))
    assert provider.issuer in caplog.text


@pytest.mark.parametrize("path", [DISCOVERY, "/token", "/userinfo"])
@pytest.mark.parametrize("answer", [503, b"<html>Maintenance</html>", b"\xff", [], {}, "silence", "trickle"], ids=repr)
def test_an_unusable_answer(client, provider, monkeypatch, caplog, path, answer):
    send = provider_client.ProviderSession.request

    def impatient_with_that_answer_only(session, method, url, *arguments, **options):
        monkeypatch.setattr(provider_client, "WAIT_SECONDS", 0.2 if url.endswith(path) else 300)
        return send(session, method, url, *arguments, **options)

    if answer in ("silence", "trickle"):
        monkeypatch.setattr(provider_client.ProviderSession, "request", impatient_with_that_answer_only)
    provider.answers[path] = answer
    assert_refused(sign_in(client))
    assert provider.issuer + path in caplog.text


@pytest.mark.parametrize(
    ("path", "values"),
    [
        (DISCOVERY, {"authorization_endpoint": "javascript:void(0)"}),
        (DISCOVERY, {"authorization_endpoint": "http://[::/"}),
        (DISCOVERY, {"token_endpoint": None}),
        (DISCOVERY, {"padding": "x" * 2**20}),
        ("/token", {"expires_in": "soon"}),
        ("/token", {"access_token": "漢"}),
        ("/token", {"id_token": "not.a.token"}),
        ("/userinfo", {"sub": None}),
        ("/userinfo", {"email": ["new@example.test"]}),
        ("/userinfo", {"name": "a\0b"}),
        ("/userinfo", {"age": float("nan")}),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_senseless_value(client, provider, path, values):
    provider.answers[path] |= values
    assert_refused(sign_in(client))


@pytest.mark.parametrize("claims", [{"sub": "2"}, {"aud": "another"}, {"iss": "another"}, {"exp": 1}], ids=repr)
def test_a_token_that_is_not_for_this_sign_in(client, provider, claims):
    provider.answers["/token"]["id_token"] = id_token(provider, **claims)
    assert_refused(sign_in(client), UNCONFIRMED)
