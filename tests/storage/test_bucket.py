import socket
from datetime import timedelta

import pytest
from botocore.exceptions import ReadTimeoutError
from django.utils import timezone

from apps.support.storage.checks import check_bucket, check_store
from apps.support.storage.errors import DamagedFileError, StorageError
from apps.support.storage.files import read, store
from apps.support.storage.purging import purge
from tests.storage.bucket import s3_server, use_bucket

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]


@pytest.fixture
def s3(settings):
    settings.PRODUCTION = True
    with s3_server() as client:
        yield client


def faults():
    return [fault.id for fault in check_bucket() + check_store()]


def test_files_are_stored_checked_and_purged(s3, settings):
    use_bucket(settings, s3.meta.endpoint_url, "files")
    s3.create_bucket(Bucket="files")
    stored = store(b"abc")
    assert read(store(b"abc")) == b"abc"
    assert faults() == []
    assert [each["Key"] for each in s3.list_objects_v2(Bucket="files")["Contents"]] == [stored.path]
    assert not settings.MEDIA_ROOT.exists()
    s3.put_object(Bucket="files", Key=stored.path, Body=b"abd")
    with pytest.raises(DamagedFileError):
        read(stored)
    s3.put_object(Bucket="files", Key=f"ff/{'f' * 64}", Body=b"with no row")
    assert [purge(timezone.now() + timedelta(days=days), lambda sha256: False) for days in (0, 8)] == [0, 2]
    assert s3.list_objects_v2(Bucket="files")["KeyCount"] == 0


def test_a_wrong_bucket_fails_the_checks(s3, settings):
    for name in ("right", "another"):
        s3.create_bucket(Bucket=name)
    use_bucket(settings, s3.meta.endpoint_url, "right")
    store(b"abc")
    use_bucket(settings, s3.meta.endpoint_url, "another")
    assert faults() == ["storage.E003"]
    use_bucket(settings, s3.meta.endpoint_url, "misspelt")
    assert faults() == ["storage.E001", "storage.E002"]
    with pytest.raises(StorageError):
        store(b"abc")


def test_a_silent_endpoint_is_given_up_and_stops_no_process(settings):
    settings.PRODUCTION = True
    with socket.create_server(("127.0.0.1", 0)) as silent:
        use_bucket(settings, "http://{}:{}".format(*silent.getsockname()), "files", timeout=0.1)
        with pytest.raises(StorageError) as failure:
            store(b"abc")
        assert isinstance(failure.value.__cause__, ReadTimeoutError)
        assert faults() == ["storage.E002"]
