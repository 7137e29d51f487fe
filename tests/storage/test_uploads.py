import io
import struct
import zipfile

import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.support.storage.antivirus.parts import Unpacker
from apps.support.storage.errors import UnscannableError
from apps.support.storage.uploads import UploadField


class DocumentForm(forms.Form):
    file = UploadField(extensions=["csv", "pdf"])
    title = forms.CharField()


@pytest.fixture
def submit(rf):
    requests = []

    def post(content, name="readings.CSV"):
        requests.append(rf.post("/", {"file": SimpleUploadedFile(name, content), "title": "Relevés"}))
        return DocumentForm(requests[-1].POST, requests[-1].FILES)

    yield post
    for request in requests:
        request.close()


def test_empty_file_and_other_type_are_refused(submit):
    assert submit(b"").has_error("file", "empty")
    assert submit(b"a", "program.exe").has_error("file", "extension")
    assert submit(b"a").is_valid()


@pytest.mark.parametrize("limit", [1024**2, 3 * 1024**2], ids=["in memory", "on disk"])
def test_file_over_the_limit_is_dropped_and_the_rest_of_the_form_kept(submit, settings, limit):
    settings.MAX_UPLOAD_BYTES = limit
    assert submit(bytes(limit)).is_valid()
    form = submit(bytes(limit + 1))
    assert form.has_error("file", "too_large")
    assert form.files["file"].read() == b""
    assert form.cleaned_data["title"] == "Relevés"


def test_absent_scanner_lets_nothing_through(submit, settings, tmp_path):
    settings.CLAMAV_ADDRESS = str(tmp_path / "absent")
    assert submit(b"clean").has_error("file", "not_scanned")


def test_a_scanner_address_with_no_port_refuses_the_file_with_a_message(submit, settings):
    settings.CLAMAV_ADDRESS = "clamav"
    assert submit(b"clean").has_error("file", "not_scanned")


@pytest.mark.parametrize("offset", [2**62, 2**64 - 1])
def test_an_archive_whose_member_lies_far_beyond_its_end_is_unscannable(tmp_path, offset):
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        archive.writestr("a", b"abc")
        archive.getinfo("a").header_offset = offset
    assert struct.pack("<Q", offset) in written.getvalue()
    (tmp_path / "a.zip").write_bytes(written.getvalue())
    with (tmp_path / "a.zip").open("rb") as file, pytest.raises(UnscannableError, match="does not open"):
        list(Unpacker().parts(file))
