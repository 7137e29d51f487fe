"""An ordinary validator: pyHanko's, which follows ETSI EN 319 102-1 and knows only the roots."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from io import BytesIO

import time_machine
from asn1crypto.crl import CertificateList
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import (
    DocumentSecurityStore,
    ades,
    policy_decl,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.policy_decl import REQUIRE_REVINFO, CertRevTrustPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager
from pyhanko_certvalidator.revinfo.archival import CRLContainer

from apps.support.sealing.certificates import for_pyhanko


def verdict(pdf, authorities, *, years, online=False):
    """So many years on. Offline, it has only that day's revocation list of the time-stamping authority."""
    trust = SimpleTrustManager.build(trust_roots=map(for_pyhanko, authorities.roots))
    rules = policy_decl.RevinfoOnlineFetchingRule
    [signature] = PdfFileReader(BytesIO(pdf)).embedded_regular_signatures
    later = datetime.now(UTC) + timedelta(days=365 * years, seconds=5)
    with time_machine.travel(later), ThreadPoolExecutor() as thread:
        todays_list = CRLContainer(CertificateList.load(authorities.answer("/time.crl", b"")[2]))
        specification = policy_decl.SignatureValidationSpec(
            CertValidationPolicySpec(trust, CertRevTrustPolicy(REQUIRE_REVINFO)),
            policy_decl.RevocationInfoGatheringSpec(rules.NO_HISTORICAL_FETCH if online else rules.LOCAL_ONLY),
            local_knowledge=policy_decl.LocalKnowledge(known_crls=[] if online else [todays_list]),
        )
        validation = ades.ades_lta_validation(signature, policy_decl.PdfSignatureValidationSpec(specification))
        result = thread.submit(asyncio.run, validation).result()
    if result.ades_subindic.name == "OK":
        assert result.api_status.modification_level.name in ("NONE", "LTA_UPDATES")
    return result.ades_subindic.name


def holds_at_its_document_stamp(pdf, authorities, *, years):
    """The seal is judged at the stamp's time, with only what the file holds.

    This is for two cases that pyHanko's `verdict` refuses whatever the file holds: a seal with no time stamp of its
    own, and a certificate whose only revocation data is an intermediate authority's list.
    """
    reader = PdfFileReader(BytesIO(pdf))
    [signature], [stamp] = reader.embedded_regular_signatures, reader.embedded_timestamp_signatures
    roots = {"trust_roots": list(map(for_pyhanko, authorities.roots)), "revocation_mode": "require"}
    with time_machine.travel(datetime.now(UTC) + timedelta(days=365 * years)), ThreadPoolExecutor() as thread:
        today = ValidationContext(crls=[authorities.answer("/time.crl", b"")[2]], **roots)
        stamped = thread.submit(validate_pdf_timestamp, stamp, today).result()
        then = DocumentSecurityStore.read_dss(reader).as_validation_context(
            roots | {"moment": stamped.timestamp, "retroactive_revinfo": True}
        )
        return stamped.trusted and thread.submit(validate_pdf_signature, signature, then).result().bottom_line


def is_valid_that_day(pdf, authorities, *, years):
    """With no regard for time stamps."""
    [signature] = PdfFileReader(BytesIO(pdf)).embedded_regular_signatures
    with time_machine.travel(datetime.now(UTC) + timedelta(days=365 * years)), ThreadPoolExecutor() as thread:
        lists = [authorities.answer(f"/{name}.crl", b"")[2] for name in authorities.pairs]
        roots = list(map(for_pyhanko, authorities.roots))
        today = ValidationContext(trust_roots=roots, crls=lists, revocation_mode="require")
        return thread.submit(validate_pdf_signature, signature, today).result().bottom_line
