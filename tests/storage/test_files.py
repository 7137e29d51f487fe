import errno
import os
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.db import DatabaseError, transaction

from apps.support.storage.errors import DamagedFileError, StorageError
from apps.support.storage.files import download_response, read, safe_filename, store
from apps.support.storage.models import StoredFile

pytestmark = pytest.mark.django_db

# The first test vector of FIPS 180.
ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"


def files_in(settings):
    return [path for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file()]


def test_same_content_is_kept_once_under_its_hash(settings):
    upload = ContentFile(b"abc")
    upload.read()
    assert store(b"abc") == store(upload)
    stored = StoredFile.objects.get()
    assert (stored.sha256, stored.size, read(stored)) == (ABC, 3, b"abc")
    assert [path.name for path in files_in(settings)] == [ABC]


@pytest.mark.parametrize("change", [lambda rows: rows.update(size=1), lambda rows: rows.delete()])
def test_database_refuses_changes(change):
    store(b"abc")
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        change(StoredFile.objects.all())


@pytest.mark.parametrize("damage", [lambda path: path.write_bytes(b"abd"), Path.unlink])
def test_damage_is_noticed_and_mended_by_storing_again(settings, damage):
    stored = store(b"abc")
    damage(files_in(settings)[0])
    with pytest.raises(DamagedFileError, match=ABC):
        read(stored)
    store(b"abc")
    assert read(stored) == b"abc"


@pytest.mark.parametrize(("number", "words"), [(errno.ENOSPC, "est plein"), (errno.EIO, "en panne")])
def test_failed_write_leaves_nothing(settings, monkeypatch, number, words):
    def fail(descriptor):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(StorageError, match=words):
        store(b"abc")
    assert files_in(settings) == []
    assert not StoredFile.objects.exists()


def test_download_is_an_attachment_whatever_its_name():
    response = download_response(store(b"abc"), 'Côté "Nord"\r\nSet-Cookie: a/b.html')
    assert b"".join(response.streaming_content) == b"abc"
    assert response["Content-Disposition"] == (
        "attachment; filename*=utf-8''C%C3%B4t%C3%A9%20_Nord_Set-Cookie_%20a_b.html"
    )
    assert response["Content-Type"] == "application/octet-stream"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert download_response(store(b"abc"), "a.pdf")["Content-Type"] == "application/pdf"


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("", "document"),
        ("..", "document"),
        ("a\u202efdp.exe", "afdp.exe"),
        ("x" * 400 + ".csv", "x" * 129 + "…" + "x" * 16 + ".csv"),
    ],
)
def test_safe_filename(name, safe):
    assert safe_filename(name) == safe
