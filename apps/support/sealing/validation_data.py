"""What a validator needs once a certificate has expired: its chain, and proof that none of it was revoked."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from asn1crypto import crl, ocsp, pem
from asn1crypto.x509 import Certificate
from django.utils import timezone

from apps.support.sealing.certificates import for_pyhanko
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import read_trusted_folder
from apps.support.sealing.network import TIMEOUT_SECONDS, roots_file
from apps.support.sealing.pades import (
    CertificateValidator,
    RequestsFetcherBackend,
    ValidationContext,
    validation_errors,
)

logger = logging.getLogger(__name__)

# So that a rush asks the authorities a few times, rather than for each PDF.
KEPT_FOR = timedelta(minutes=10)
CLOCK_TOLERANCE = timedelta(minutes=1)
LONGEST_CHAIN = 10


@dataclass(frozen=True)
class ValidationData:
    # From the certificate itself up to its root.
    certificates: list[Certificate]
    ocsp_responses: list[ocsp.OCSPResponse]
    revocation_lists: list[crl.CertificateList]
    gathered_at: datetime

    def is_fresh(self, now: datetime) -> bool:
        ends = [each["tbs_cert_list"]["next_update"].native for each in self.revocation_lists]
        for response in self.ocsp_responses:
            answers = response.basic_ocsp_response["tbs_response_data"]["responses"]
            ends += [each["next_update"].native for each in answers]
        return self.gathered_at <= now < min([self.gathered_at + KEPT_FOR, *filter(None, ends)])


_kept: dict[bytes, ValidationData] = {}


async def validation_data(certificates: Sequence[Certificate]) -> ValidationData:
    """For the first certificate, with the help of the others. A revoked one, or a silent source, is a SealingError."""
    certificate, now = certificates[0], timezone.now()
    kept = _kept.get(certificate.sha256)
    if kept is None or not kept.is_fresh(now):
        try:
            kept = _kept[certificate.sha256] = await _gather(certificates, now)
        except (validation_errors.PathError, validation_errors.ValidationError, OSError, ValueError) as error:
            raise SealingError(
                f"The certificate “{certificate.subject.human_friendly}” cannot be shown to be valid: {error}"
            ) from error
    return kept


async def _gather(certificates: Sequence[Certificate], now: datetime) -> ValidationData:
    fetchers = RequestsFetcherBackend(per_request_timeout=TIMEOUT_SECONDS).get_fetchers()
    known = await _with_issuers(certificates, fetchers.cert_fetcher)
    if len(known) == 1:
        return ValidationData(known, [], [], now)
    context = ValidationContext(
        # Whether a root deserves trust is for whoever validates the PDF to say.
        trust_roots=list(filter(_is_root, known)) or known[-1:],
        other_certs=known,
        allow_fetching=True,
        fetchers=fetchers,
        revocation_mode="hard-fail",
        retroactive_revinfo=True,
        time_tolerance=CLOCK_TOLERANCE,
    )
    try:
        path = await CertificateValidator(certificates[0], validation_context=context).async_validate_usage(set())
    except validation_errors.InsufficientRevinfoError as error:
        # pyHanko does not say where it asked.
        lists = [point.url for each in known for point in each.crl_distribution_points]
        addresses = dict.fromkeys(filter(None, [*(url for each in known for url in each.ocsp_urls), *lists]))
        raise ValueError(f"{error}. The worker must be able to reach {', '.join(addresses)}") from error
    return ValidationData(list(path.iter_certs(include_root=True))[::-1], context.ocsps, context.crls, now)


async def _with_issuers(certificates: Sequence[Certificate], fetcher: Any) -> list[Certificate]:
    """Each issuer is looked for among these, in the trusted folder, among the machine's roots, then at its address."""
    at_hand = [*certificates, *map(for_pyhanko, read_trusted_folder()[0]), *_machine_roots()]
    found, last = [certificates[0]], [certificates[0]]
    for _step in range(LONGEST_CHAIN):
        if any(map(_is_root, last)):
            return found
        issuers = [issuer for each in last for issuer in _issuers_of(each, at_hand)]
        issuers = issuers or _issuers_of(last[0], await _published_issuers(last[0], fetcher))
        if not issuers:
            break
        found, last = found + issuers, issuers
    top = found[-1]
    words = (
        f"The certificate of “{top.issuer.human_friendly}”, which issued “{top.subject.human_friendly}”, "
        "was not found. Put it in the folder QC_SEAL_TRUSTED_DIR."
    )
    if top.ocsp_urls or top.crl_distribution_points:
        raise SealingError(words)
    # There is no revocation data to check with it, and a validator has its own copy of a root.
    logger.warning("%s", words)
    return found


async def _published_issuers(certificate: Certificate, fetcher: Any) -> list[Certificate]:
    try:
        return [each async for each in fetcher.fetch_cert_issuers(certificate)]
    except validation_errors.CertificateFetchError:
        return []


def _issuers_of(certificate: Certificate, candidates: Iterable[Certificate]) -> list[Certificate]:
    key = certificate.authority_key_identifier
    issuers = {
        each.sha256: each
        for each in candidates
        # Keys first, since names are slow to compare.
        if (not key or each.key_identifier in (None, key)) and each.subject == certificate.issuer
    }
    return list(issuers.values())


def _is_root(certificate: Certificate) -> bool:
    return certificate.self_signed != "no"


def _machine_roots() -> list[Certificate]:
    blocks = pem.unarmor(Path(roots_file()).read_bytes(), multiple=True)
    return [Certificate.load(content) for kind, _headers, content in blocks if kind == "CERTIFICATE"]
