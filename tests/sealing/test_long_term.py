import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
import time_machine
from asn1crypto.core import OctetString
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pypdf import PdfReader

from apps.support.sealing import checking, container, der, signing
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.checking import check_seal
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import sealing_key
from apps.support.sealing.pades import signers
from apps.support.sealing.signatures import read_signatures
from apps.support.sealing.signing import seal
from apps.support.sealing.time_stamps import Authority
from tests.sealing.authorities import AS_AUTHORITY
from tests.sealing.certificates import make_certificate, write_pem
from tests.sealing.validator import holds_at_its_document_stamp, is_valid_that_day, verdict
from tests.sealing.verapdf import violations

GONE = (404, "text/plain", b"Gone")


def with_content_added(sealed):
    writer = IncrementalPdfFileWriter(BytesIO(sealed))
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"0 0 600 800 re f")))
    writer.write(added := BytesIO())
    return added.getvalue()


def stored_for_validation(sealed, kind):
    return [each.get_object().get_data() for each in PdfReader(BytesIO(sealed)).root_object["/DSS"].get(kind, [])]


def test_a_two_year_certificate_s_seal_is_valid_in_year_seven(pdf, authorities):
    sealed = seal(pdf)
    assert [verdict(sealed, authorities, years=7, online=online) for online in (False, True)] == ["OK", "OK"]
    check = check_seal(sealed)
    assert (check.trusted, check.timestamped, check.long_term) == (True, True, True)
    assert check.verifiable_until == authorities.stamper[1].not_valid_after_utc
    assert embedded_files(sealed) == embedded_files(pdf)

    # Without what follows the seal, as release 1.0.0 made it.
    plain = sealed[: read_signatures(sealed)[0].length]
    assert [is_valid_that_day(plain, authorities, years=years) for years in (1, 3)] == [True, False]
    assert verdict(plain, authorities, years=3, online=True) != "OK"


def test_openssl_and_poppler_accept_the_stamp_and_the_seal(pdf, authorities, tmp_path):
    sealed = seal(pdf)
    stamp = read_signatures(sealed)[1]
    (tmp_path / "sealed.pdf").write_bytes(sealed)
    (tmp_path / "token").write_bytes(stamp.encoded)
    (tmp_path / "covered").write_bytes(sealed[: stamp.start] + sealed[stamp.end :])
    (tmp_path / "root.pem").write_bytes(authorities.roots[1].public_bytes(Encoding.PEM))
    year_seven = int((datetime.now(UTC) + timedelta(days=7 * 365)).timestamp())
    for command, words in [
        (f"openssl ts -verify -token_in -in token -data covered -CAfile root.pem -attime {year_seven}", "OK"),
        ("pdfsig -nocert sealed.pdf", "Signature is Valid"),
    ]:
        assert words in subprocess.run(command.split(), cwd=tmp_path, capture_output=True, text=True).stdout


def test_the_chain_is_completed_and_a_list_stands_in_for_a_silent_responder(pdf, authorities, settings):
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730, with_chain=False)
    authorities.answers["/ocsp"] = GONE
    sealed = seal(pdf)
    assert [len(stored_for_validation(sealed, kind)) for kind in ("/Certs", "/OCSPs", "/CRLs")] == [5, 0, 3]
    assert holds_at_its_document_stamp(sealed, authorities, years=7)


def test_a_missing_root_is_named_and_can_be_given_in_the_folder(pdf, authorities, settings):
    authorities.answers["/root.crt"] = GONE
    with pytest.raises(SealingError, match=r"Fictive root.*QC_SEAL_TRUSTED_DIR"):
        seal(pdf)
    (settings.SEAL_TRUSTED_DIR / "root.crt").write_bytes(authorities.roots[0].public_bytes(Encoding.DER))
    assert check_seal(seal(pdf)).long_term


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_a_private_key_that_names_no_revocation_source_seals(pdf, authorities, settings, tmp_path, caplog, depth):
    chain = [make_certificate("Racine", extensions=AS_AUTHORITY)] if depth else []
    if depth == 2:
        chain.insert(0, make_certificate("Relais", issuer=chain[0], extensions=AS_AUTHORITY))
    own = make_certificate("Sceau", issuer=chain[0] if chain else None)
    settings.SEAL_KEY_FILE = write_pem(tmp_path / "key.pem", *own, *(pair[1] for pair in chain[:-1]))
    assert check_seal(seal(pdf)).long_term
    assert ("Racine" in caplog.text) == bool(depth)


def test_nothing_is_sealed_without_revocation_data(pdf, authorities):
    authorities.answers = dict.fromkeys(["/ocsp", "/issuer.crl"], GONE)
    with pytest.raises(SealingError, match=r"Sceau fictif 1.*issuer\.crl"):
        seal(pdf)


def test_the_authorities_are_asked_once_in_a_while_and_a_revoked_key_then_seals_nothing(pdf, authorities):
    seal(pdf)
    authorities.asked.clear()
    seal(pdf)
    assert authorities.asked == ["/stamp", "/stamp"]
    authorities.revoked.add(authorities.issued[0])
    with time_machine.travel(datetime.now(UTC) + timedelta(minutes=11)), pytest.raises(SealingError, match="revoked"):
        seal(pdf)
    assert authorities.asked.count("/stamp") == 2


def test_the_certificate_is_judged_at_the_stamped_time(pdf, authorities, settings, tmp_path):
    settings.SEAL_KEY_FILE = write_pem(tmp_path / "key.pem", *make_certificate("Sceau", days=-1))
    slow_clock = time_machine.travel(datetime.now(UTC) - timedelta(days=2))
    with slow_clock, pytest.raises(SealingError, match="not valid when"):
        seal(pdf)


def test_a_container_whose_length_looks_indefinite_is_closed_and_checked(pdf, authorities):
    key, encoded = sealing_key(), read_signatures(seal(pdf))[0].encoded
    padded = (der.with_unsigned(encoded, "1.2.3", OctetString(bytes(size)).dump()) for size in range(300, 556))
    awkward = next(each for each in padded if each[3] == 0x80)
    assert not container.is_unaltered(awkward, key.certificate)
    assert container.is_unaltered(container.close(awkward, key.private), key.certificate)


def test_nothing_can_be_added_or_cut_off(pdf, authorities):
    sealed = seal(pdf)
    first, stamp = read_signatures(sealed)
    flipped = [
        sealed[:at] + bytes([sealed[at] ^ 1]) + sealed[at + 1 :]
        for at in [100, first.start + 50, *range(first.length, stamp.start, 401), *range(stamp.end, len(sealed), 41)]
    ]
    for altered in (sealed + b"\n", sealed[:-1], sealed[: first.length], with_content_added(sealed), *flipped):
        check = check_seal(altered)
        assert (check.intact, check.trusted, check.problem) == (False, False, checking.ALTERED)


def test_a_true_time_stamp_does_not_cover_for_added_content(pdf, authorities, settings):
    added = with_content_added(seal(pdf))
    stamper = signers.PdfTimeStamper(Authority(settings.SEAL_TIMESTAMP_URL))
    with ThreadPoolExecutor() as thread:
        writer = IncrementalPdfFileWriter(BytesIO(added))
        stamped = thread.submit(stamper.timestamp_pdf, writer, "sha256", bytes_reserved=20_000).result()
    assert check_seal(stamped.getvalue()).problem == checking.ALTERED

    # Nor does one that is closed as this product closes its own, with another key of the same authority.
    ours, settings.SEAL_KEY_FILE = settings.SEAL_KEY_FILE, authorities.new_sealing_key(days=730)
    closed = signing._run(signing._add_document_stamp(added, [], sealing_key(), settings.SEAL_TIMESTAMP_URL))
    settings.SEAL_KEY_FILE = ours
    check = check_seal(closed)
    assert (check.intact, check.trusted, check.problem) == (False, False, checking.UNKNOWN_ADDITION)


@pytest.mark.exhaustive
def test_stamps_and_renewals_keep_the_file_archival_and_accessible(render, authorities):
    sealed = seal(render({"declaration.json": b"{}"}, rows=range(3)))
    renewed = signing.renew(sealed, signing.authority_certificates())
    assert check_seal(renewed).trusted
    assert violations({"sealed": sealed, "renewed": renewed}) == {}
