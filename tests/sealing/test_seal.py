import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

import pytest
import time_machine
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    pkcs12,
)
from hypothesis import HealthCheck, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from apps.support.sealing import checking
from apps.support.sealing.checking import check_seal
from apps.support.sealing.checks import check_dates, check_key
from apps.support.sealing.demo_key import ensure_demo_key
from apps.support.sealing.errors import SealingError
from apps.support.sealing.pades import signers
from apps.support.sealing.signing import seal
from tests.sealing.certificates import make_certificate, write_pem

STAMPED_AT = datetime(2024, 6, 1, 12, tzinfo=UTC)


def pdfsig(sealed, folder):
    (folder / "sealed.pdf").write_bytes(sealed)
    return subprocess.run(["pdfsig", "-nocert", folder / "sealed.pdf"], capture_output=True, text=True).stdout


def gap_of(sealed):
    return map(int, re.findall(rb"/ByteRange \[0 (\d+) (\d+)", sealed)[-1])


def surviving(sealed, changes):
    return [(at, byte) for at, byte in changes if check_seal(sealed[:at] + bytes([byte]) + sealed[at + 1 :]).intact]


def test_demo_seal_is_intact_trusted_and_says_what_it_is(pdf, tmp_path):
    with time_machine.travel(STAMPED_AT, tick=False):
        sealed = seal(pdf)
    check = check_seal(sealed)
    assert (check.intact, check.trusted, check.demo, check.timestamped, check.problem) == (True, True, True, False, "")
    assert "DEMO" in check.signer
    assert check.sealed_at == STAMPED_AT
    report = pdfsig(sealed, tmp_path)
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    assert "ETSI.CAdES.detached" in report


def test_a_flipped_byte_anywhere_breaks_the_seal(pdf):
    sealed = seal(pdf)
    start, end = gap_of(sealed)
    places = [*range(0, len(sealed), 211), *range(start - 12, start + 3), *range(end - 3, end + 130), len(sealed) - 1]
    assert surviving(sealed, [(at, sealed[at] ^ 1) for at in places]) == []


@pytest.mark.parametrize("step", [61, pytest.param(6, marks=pytest.mark.exhaustive)])
def test_every_byte_of_the_last_container_counts(pdf, authorities, settings, step):
    long_term = seal(pdf)
    settings.SEAL_TIMESTAMP_URL = ""
    for sealed in (long_term, seal(pdf)):
        assert check_seal(sealed).trusted
        start, end = gap_of(sealed)
        used = start + len(sealed[start : end - 1].rstrip(b"0"))
        # One hexadecimal digit for another, so that the container still decodes.
        places = [*range(start + 2, used + 8, step), end - 2]
        digits = [(at, ord(f"{int(chr(sealed[at]), 16) ^ 1:X}")) for at in places]
        letter = re.compile(b"[A-F]").search(sealed, start).start()
        assert surviving(sealed, [*digits, (letter, sealed[letter] + 32), (end - 2, ord(" "))]) == []


def test_removed_or_appended_bytes_break_the_seal(pdf):
    sealed = seal(pdf)
    _start, end = gap_of(sealed)
    writer = IncrementalPdfFileWriter(BytesIO(sealed))
    writer.update_root()
    writer.write(updated := BytesIO())
    for altered in (sealed + b"\n", sealed[:-1], sealed[1:], sealed[: end - 3] + sealed[end - 1 :], updated.getvalue()):
        check = check_seal(altered)
        assert (check.intact, check.trusted, check.signer, check.problem) == (False, False, "", checking.ALTERED)


def test_unsealed_file_says_so(pdf):
    assert check_seal(pdf).problem == checking.NO_SEAL


@hypothesis_settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.binary(max_size=60))
def test_garbage_never_raises(garbage):
    head, contents = b"1 0 obj << /Contents ", b"<%s>" % garbage.hex().encode()
    tail = b"/ByteRange [0 %03d %03d 029] >>" % (len(head), len(head + contents))
    assert not check_seal(garbage).intact
    assert check_seal(head + contents + tail).problem == checking.ALTERED


def test_own_pkcs12_key(pdf, settings, tmp_path):
    key, certificate = make_certificate("Organisme fictif")
    settings.SEAL_KEY_FILE = tmp_path / "key.p12"
    encryption = BestAvailableEncryption(b"secret")
    settings.SEAL_KEY_FILE.write_bytes(pkcs12.serialize_key_and_certificates(b"seal", key, certificate, [], encryption))
    with pytest.raises(SealingError, match="QC_SEAL_KEY_PASSWORD"):
        seal(pdf)
    assert [error.id for error in check_key()] == ["sealing.E002"]
    settings.SEAL_KEY_PASSWORD = "secret"
    check = check_seal(sealed := seal(pdf))
    assert (check.trusted, check.demo, check.signer) == (True, False, "Organisme fictif")
    assert "Signature is Valid" in pdfsig(sealed, tmp_path)
    assert check_key() == []


def test_replaced_and_expired_key_still_verifies_its_pdfs(pdf, settings, tmp_path):
    old_key, old_certificate = make_certificate("Sceau", years=(2015, 2020))
    settings.SEAL_KEY_FILE = write_pem(tmp_path / "key.pem", old_key, old_certificate)
    with time_machine.travel(datetime(2017, 6, 1, tzinfo=UTC)):
        sealed = seal(pdf)
    with pytest.raises(SealingError, match="2020-01-01"):
        seal(pdf)
    assert [error.id for error in check_dates()] == ["sealing.E003"]

    write_pem(settings.SEAL_KEY_FILE, *make_certificate("Sceau"))
    check = check_seal(sealed)
    assert (check.intact, check.trusted, check.problem) == (True, False, checking.UNKNOWN_SIGNER)
    assert check_seal(sealed, [old_certificate.public_bytes(Encoding.DER)]).trusted
    (settings.SEAL_TRUSTED_DIR / "old.pem").write_bytes(old_certificate.public_bytes(Encoding.PEM))
    (settings.SEAL_TRUSTED_DIR / "damaged.pem").write_text("not a certificate")
    assert check_seal(sealed).trusted
    assert check_seal(seal(pdf)).trusted


def test_demo_seal_is_not_trusted_in_production(pdf, settings, tmp_path):
    sealed = seal(pdf)
    assert [error.id for error in check_key()] == ["sealing.E001"]
    settings.SEAL_KEY_FILE = settings.SEAL_DEMO_KEY_FILE
    assert [error.id for error in check_key()] == ["sealing.E001"]
    settings.SEAL_KEY_FILE = write_pem(tmp_path / "key.pem", *make_certificate("Sceau"))
    assert not check_seal(sealed).trusted


def test_key_must_match_its_certificate(pdf, settings, tmp_path):
    settings.SEAL_KEY_FILE = write_pem(tmp_path / "key.pem", make_certificate("A")[0], make_certificate("B")[1])
    with pytest.raises(SealingError, match="none of its certificates"):
        seal(pdf)


def test_another_signature_on_top_is_not_our_seal(pdf, tmp_path):
    path = write_pem(tmp_path / "other.pem", *make_certificate("Tiers fictif"))
    (tmp_path / "other.key").write_bytes(path.read_bytes().split(b"-----BEGIN CERT")[0])
    (tmp_path / "other.crt").write_bytes(path.read_bytes().split(b"END PRIVATE KEY-----\n")[1])
    signer = signers.SimpleSigner.load(tmp_path / "other.key", tmp_path / "other.crt")
    writer = IncrementalPdfFileWriter(BytesIO(seal(pdf)))
    with ThreadPoolExecutor() as thread:
        signed = thread.submit(signers.sign_pdf, writer, signers.PdfSignatureMetadata("Other"), signer).result()
    check = check_seal(signed.getvalue())
    assert (check.intact, check.trusted, check.signer) == (True, False, "Tiers fictif")


def test_racing_first_runs_share_one_private_key(tmp_path):
    path = tmp_path / "new" / "key.pem"

    def first_run(_number):
        ensure_demo_key(path)
        return Path(path).read_bytes()

    with ThreadPoolExecutor(3) as threads:
        assert len(set(threads.map(first_run, range(3)))) == 1
    assert path.stat().st_mode & 0o777 == 0o600
    assert list(path.parent.iterdir()) == [path]


def test_a_time_stamped_seal_of_release_1_0_0_is_trusted():
    folder = Path(__file__).parent / "release_1_0_0"
    sealed = (folder / "stamped.pdf").read_bytes()
    check = check_seal(sealed, [folder / "seal.crt"])
    assert (check.trusted, check.timestamped, check.long_term) == (True, True, False)
    assert not check_seal(sealed + b"\n", [folder / "seal.crt"]).intact
