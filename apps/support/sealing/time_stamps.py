"""Asking an RFC 3161 authority for a time stamp."""

import hashlib
from datetime import datetime
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

import requests
from asn1crypto import cms, tsp
from asn1crypto.x509 import Certificate

from apps.support.sealing import der
from apps.support.sealing.errors import SealingError, first_cause
from apps.support.sealing.network import TIMEOUT_SECONDS, roots_file
from apps.support.sealing.pades import extract_certificate_info, generic_cms, timestamps

HEADERS = {"Content-Type": "application/timestamp-query", "Accept": "application/timestamp-reply"}
GRANTED = ("granted", "granted_with_mods")
LONGEST_REASON = 300
# RFC 3161, appendix A: the attribute in which a signature carries its stamp.
SIGNATURE_TIME_STAMP = "1.2.840.113549.1.9.16.2.14"


class Authority(timestamps.TimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__()
        self.url = url

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        return self.stamp(message_digest, md_algorithm)

    def certificates(self) -> list[Certificate]:
        """Those of a trial stamp."""
        return certificates_of(cms.ContentInfo.load(self.stamp(hashlib.sha256().digest(), "sha256")))

    def stamp(self, digest: bytes, algorithm: str) -> bytes:
        """A token for this very request, or SealingError with the reason."""
        nonce, request = self.request_cms(digest, algorithm)
        answer = self._post(request.dump())
        try:
            # asn1crypto's class for a reply requires the token, which a refusal does not have.
            outcome, *tokens = der.members(answer)
            if (status := tsp.PKIStatusInfo.load(outcome).native)["status"] not in GRANTED:
                reasons = [*(status["status_string"] or ()), *sorted(status["fail_info"] or ())]
                raise _failure(f"refused ({status['status']}): {'; '.join(reasons) or 'no reason given'}")
            [encoded] = tokens
            token = cms.ContentInfo.load(encoded)
            stamped = stamp_info(token)
            if (stamped["nonce"].native, stamped["message_imprint"]["hashed_message"].native) != (nonce, digest):
                raise _failure("gave the stamp of another request.")
            if not _is_signed(token):
                raise _failure("gave a stamp whose signature does not hold.")
        except (KeyError, TypeError, ValueError) as error:
            raise _failure(f"answered with something that is not a time stamp: {_excerpt(answer)}") from error
        return encoded

    def _post(self, request: bytes) -> bytes:
        try:
            response = requests.post(self.url, request, headers=HEADERS, timeout=TIMEOUT_SECONDS, verify=roots_file())
        except (OSError, ValueError) as error:
            # The address may hold a password, and the reason is mailed.
            reason = first_cause(error).replace(self.url, "its address")
            raise _failure(f"could not be reached{self._by_proxy()}: {reason}") from error
        if response.status_code != HTTPStatus.OK:
            status = f"HTTP {response.status_code} {response.reason}"
            raise _failure(f"answered{self._by_proxy()} with {status}: {_excerpt(response.content)}")
        return response.content

    def _by_proxy(self) -> str:
        try:
            proxy = requests.utils.select_proxy(self.url, requests.utils.get_environ_proxies(self.url))
            return f" through the proxy {urlsplit('//' + proxy.rpartition('//')[2]).hostname}" if proxy else ""
        except ValueError:
            return ""


def stamp_info(token: cms.ContentInfo) -> Any:
    return token["content"]["encap_content_info"]["content"].parsed


def stamped_at(token: cms.ContentInfo) -> datetime:
    return stamp_info(token)["gen_time"].native


def certificates_of(container: cms.ContentInfo) -> list[Certificate]:
    """Those that a token or a seal carries, with its signer's first."""
    found = extract_certificate_info(container["content"])
    return [found.signer_cert, *found.other_certs]


def _is_signed(token: cms.ContentInfo) -> bool:
    signer = token["content"]["signer_infos"][0]
    content = bytes(token["content"]["encap_content_info"]["content"])
    digest = hashlib.new(signer["digest_algorithm"]["algorithm"].native, content).digest()
    return all(
        generic_cms.validate_sig_integrity(
            signer, certificates_of(token)[0], expected_content_type="tst_info", actual_digest=digest
        )
    )


def _excerpt(answer: bytes) -> str:
    text = answer[:LONGEST_REASON].decode(errors="replace")
    return "".join(filter(str.isprintable, " ".join(text.split()))) or "(empty)"


def _failure(words: str) -> SealingError:
    # On one line, since the log keeps only an error's first.
    return SealingError(f"The time-stamping authority (QC_SEAL_TIMESTAMP_URL) {' '.join(words.split())}")
