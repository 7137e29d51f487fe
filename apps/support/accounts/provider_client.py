"""Asking the OpenID Connect provider, which may be down, slow or wrong."""

import time
from io import BytesIO
from typing import Annotated, Any

import jwt
import msgspec
import requests
import urllib3

WAIT_SECONDS = 5
LARGEST_ANSWER = 1024 * 1024

Address = Annotated[
    str, msgspec.Meta(pattern=r"\Ahttps?://(\[[0-9A-Fa-f:]+\]|[\w.-]+)(:\d+)?([/?][!-~]*)?\Z", max_length=1000)
]
Filled = Annotated[str, msgspec.Meta(min_length=1)]


class Discovery(msgspec.Struct):
    issuer: Filled
    authorization_endpoint: Address
    token_endpoint: Address
    userinfo_endpoint: Address
    jwks_uri: Address
    token_endpoint_auth_methods_supported: list[str] = []


class Tokens(msgspec.Struct):
    access_token: Annotated[str, msgspec.Meta(pattern=r"\A[!-~]+\Z")]
    id_token: Filled
    expires_in: Annotated[int, msgspec.Meta(ge=0, le=10**10)] | None = None


class Claims(msgspec.Struct):
    # The lengths are those of the columns that keep them.
    sub: Annotated[str, msgspec.Meta(min_length=1, max_length=191)] | int
    email: Annotated[str, msgspec.Meta(max_length=254)] | None = None
    name: str | None = None
    given_name: str | None = None
    family_name: str | None = None
    preferred_username: str | None = None


class ProviderError(requests.RequestException):
    """The provider gave no usable answer. The message is for the log, and quotes no claim or token."""


class ProviderSession(requests.Session):
    """allauth reads the provider's answers unchecked, so they are checked here, as they arrive."""

    def request(self, method: str, url: Any, *arguments: Any, **options: Any) -> requests.Response:
        expected: type[msgspec.Struct] = Discovery
        if method == "POST":
            expected = Tokens
        elif "Authorization" in (options.get("headers") or {}):
            expected = Claims
        deadline = time.monotonic() + WAIT_SECONDS
        options |= {"timeout": WAIT_SECONDS, "stream": True}
        try:
            with super().request(method, url, *arguments, **options) as response:
                body = _read(response, deadline)
            _check(response.status_code, body, expected)
        except (OSError, ValueError, urllib3.exceptions.HTTPError, msgspec.MsgspecError, jwt.PyJWTError) as error:
            raise ProviderError(f"{url}: {error}") from error
        response.raw = BytesIO(body)
        response.headers["Content-Type"], response.encoding = "application/json", "utf-8"
        return response


def _read(response: requests.Response, deadline: float) -> bytes:
    """The time-out of `requests` starts again with each byte, so a trickle would never end."""
    body = b""
    while chunk := response.raw.read1(64 * 1024, decode_content=True):
        body += chunk
        if time.monotonic() > deadline:
            raise TimeoutError(f"the answer took over {WAIT_SECONDS} seconds")
        if len(body) > LARGEST_ANSWER:
            raise ValueError("the answer is too large")
    return body


def _check(status: int, body: bytes, expected: type[msgspec.Struct]) -> None:
    if status != requests.codes.ok:
        advice = ": check QC_OIDC_CLIENT_ID and QC_OIDC_CLIENT_SECRET" if b"invalid_client" in body else ""
        raise ValueError(f"the answer has the status {status}{advice}")
    if isinstance(answer := _decoded(body, expected), Tokens):
        _decoded(jwt.api_jws.decode(answer.id_token, options={"verify_signature": False}), Claims)


def _decoded(body: bytes, expected: type[msgspec.Struct]) -> msgspec.Struct:
    if rb"\u0000" in body:
        raise ValueError("the answer has a null character, which the database cannot keep")
    return msgspec.convert(msgspec.json.decode(body), expected, strict=False)
