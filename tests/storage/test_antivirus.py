"""Against a real clamd, whose only signature is that of a fictional threat."""

import bz2
import gzip
import io
import random
import select
import signal
import socket
import struct
import subprocess
import time
import zipfile
from contextlib import contextmanager

import pytest
import xlsxwriter
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfWriter
from pypdf.generic import StreamObject

from apps.support.storage.checks import check_scanner
from apps.support.storage.uploads import UploadField
from config.paths import CODE_DIR
from scripts.system_packages import server_program
from tests.ports import is_listening, reserved_port
from tests.waiting import wait_for

pytestmark = [pytest.mark.exhaustive, pytest.mark.xdist_group("clamd")]

THREAT, MB = b"a fictional threat, for tests", 1024**2
SMALL = "MaxFileSize 1M\nMaxScanSize 3M\nMaxFiles 20\nMaxRecursion 3\n"
CONFIGURATIONS = {
    "documented": (CODE_DIR / "deploy/clamd.conf").read_text(),
    # Debian's limits, and the one line that release 1.0.0 asked for.
    "1.0.0": "MaxFileSize 25M\nMaxScanSize 100M\nMaxRecursion 16\nStreamMaxLength 100M\n",
    "small and silent": SMALL,
    "small with alerts": SMALL + "AlertExceedsMax yes\nAlertEncrypted yes\n",
    "small scan size": "MaxScanSize 1M\n",
    "short stream": "StreamMaxLength 1M\n",
    "no archives": "ScanArchive no\nAlertExceedsMax yes\nAlertEncrypted yes\n",
    "little time": "MaxScanTime 20\n",
    "little time, with alerts": "MaxScanTime 20\nAlertExceedsMax yes\nAlertEncrypted yes\n",
    "no PDF": "ScanPDF no\n",
}


@contextmanager
def clamd(folder, configuration, offset="*"):
    (folder / "test.ndb").write_text(f"Fictional.Threat:0:{offset}:{THREAT.hex()}\n")
    with reserved_port() as holder:
        port = holder.getsockname()[1]
        places = f"TCPAddr 127.0.0.1\nTCPSocket {port}\nLocalSocket {folder}/s\nDatabaseDirectory {folder}\n"
        (folder / "clamd.conf").write_text(f"Foreground yes\n{places}{configuration}")
        assert server_program("clamd"), "clamd is missing: run `make setup`"
        command = [server_program("clamd"), f"--config-file={folder}/clamd.conf"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            try:
                wait_for(lambda: is_listening(port) and (folder / "s").exists(), "clamd")
                yield f"127.0.0.1:{port}", process
            finally:
                process.kill()


@pytest.fixture
def scanner(settings, tmp_path_factory, request):
    folder = tmp_path_factory.mktemp("clamd")
    with clamd(folder, CONFIGURATIONS[request.param]) as (settings.CLAMAV_ADDRESS, _process):
        yield folder


def verdict(content):
    try:
        assert UploadField().clean(SimpleUploadedFile("file", content)).read() == content
    except ValidationError as error:
        return error.code
    return "clean"


def zipped(*members, depth=1):
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, member in enumerate(members):
            archive.writestr(str(number), member)
    return zipped(written.getvalue(), depth=depth - 1) if depth > 1 else written.getvalue()


def with_password(archive):
    marked = bytearray(archive)
    marked[6] = marked[archive.rindex(b"PK\1\2") + 8] = 1
    return bytes(marked)


def pdf(holding, password=None):
    writer, stream, written = PdfWriter(), StreamObject(), io.BytesIO()
    writer.add_blank_page(100, 100)
    stream.set_data(holding)
    writer._add_object(stream.flate_encode())
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    writer.write(written)
    return written.getvalue()


def workbook():
    written = io.BytesIO()
    with xlsxwriter.Workbook(written, {"in_memory": True}) as book:
        book.add_worksheet().write_row(0, 0, ["Mois", 12])
    return written.getvalue()


@pytest.mark.parametrize("scanner", CONFIGURATIONS, indirect=True)
def test_no_setting_lets_a_threat_through(scanner):
    large, packed = bytes(2 * MB) + THREAT, THREAT * 9
    slow = random.Random(0).randbytes(20 * MB) + THREAT
    hidden = {
        "plain": THREAT,
        "large": large,
        "slow": slow,
        "slow, sent again": slow,
        "slow, sent a third time": slow,
        "large member": zipped(large),
        "after much else": zipped(*[bytes([number]) * 900_000 for number in range(4)], packed),
        "after many members": zipped(*[b"member %d" % number for number in range(30)], packed),
        "nested": zipped(packed, depth=5),
        "deeply nested": zipped(packed, depth=30),
        "after a picture": b"\x89PNG\r\n\x1a\n" + bytes(100) + zipped(large),
        "gzip": gzip.compress(zipped(large)),
        "bzip2": bz2.compress(zipped(large)),
        "password": with_password(zipped(b"nobody can tell")),
        "cut short": zipped(large)[:-30],
        "PDF": pdf(zipped(large)),
        "locked PDF": pdf(packed, "secret"),
    }
    assert [name for name, content in hidden.items() if verdict(content) == "clean"] == []


def answer_when_starved(process, path, content, seconds):
    """clamd is halted for `seconds` after each instant of its scan, as on a machine that is overloaded."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(path))
        connection.sendall(b"zINSTREAM\0" + struct.pack("!I", len(content)) + content + struct.pack("!I", 0))
        while not select.select([connection], [], [], 0.01)[0]:
            process.send_signal(signal.SIGSTOP)
            time.sleep(seconds)
            process.send_signal(signal.SIGCONT)
        return connection.recv(1024)


def test_a_scan_that_ran_out_of_time_does_not_vouch_for_the_next(settings, tmp_path_factory):
    folder, generator = tmp_path_factory.mktemp("clamd"), random.Random(0)
    # With its offset fixed, the threat is seen only if the file itself is read, and not in the archive around it.
    with clamd(folder, "MaxScanTime 500\n", offset=5 * MB) as (settings.CLAMAV_ADDRESS, process):

        def threat_missed():
            content = generator.randbytes(5 * MB) + THREAT
            return b"FOUND" not in answer_when_starved(process, folder / "s", content, 0.6) and content

        content = wait_for(threat_missed, "a scan to run out of time")
        assert verdict(content) in ("infected", "not_scanned")


@pytest.mark.parametrize("scanner", ["documented", "1.0.0", "small and silent", "short stream"], indirect=True)
def test_ordinary_files_pass(scanner, settings):
    ordinary = [b"a", b"mois;m3\n" * 50_000, workbook(), pdf(b"Facture"), pdf(b"Not to be printed", password="")]
    assert [verdict(content) for content in ordinary] == ["clean"] * 5
    settings.CLAMAV_ADDRESS = str(scanner / "s")
    assert [verdict(b"clean"), verdict(THREAT)] == ["clean", "infected"]


@pytest.mark.parametrize(
    ("scanner", "verdicts", "warnings"),
    [
        ("documented", ["clean", "infected", "clean"], []),
        ("1.0.0", ["not_scanned"] * 3, ["storage.W001", "storage.W002"]),
    ],
    indirect=["scanner"],
)
def test_a_file_over_25_megabytes_and_an_old_workbook(scanner, verdicts, warnings):
    old_workbook = (CODE_DIR / "tests/tabular/samples/sample.xls").read_bytes()
    assert [verdict(each) for each in (bytes(26 * MB), bytes(26 * MB) + THREAT, old_workbook)] == verdicts
    assert [warning.id for warning in check_scanner()] == warnings


@pytest.mark.parametrize("scanner", ["short stream"], indirect=True)
def test_a_stream_that_is_too_long_is_not_called_an_outage(scanner):
    with pytest.raises(ValidationError) as refusal:
        UploadField().clean(SimpleUploadedFile("relevés.csv", bytes(20 * MB)))
    assert "relevés.csv" in refusal.value.messages[0]


def test_an_absent_scanner_fails_the_check(settings, tmp_path):
    settings.CLAMAV_ADDRESS = str(tmp_path / "absent")
    assert [fault.id for fault in check_scanner()] == ["storage.E004"]
