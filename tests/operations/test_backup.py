import gzip
import io
import json
import shutil
import tarfile

import psycopg
import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction

from apps.declarations.models import Submission
from apps.support.accounts.models import AuditEvent, User
from apps.support.operations.backup import postgres
from apps.support.operations.models import TrailLink
from apps.support.operations.presence import others_connected
from apps.support.operations.tasks import chain_trail
from apps.support.storage.files import read, store
from apps.support.storage.models import StoredFile
from tests.accounts.factories import make_user
from tests.declarations.factories import make_plant
from tests.storage.bucket import s3_server, use_bucket
from tests.waiting import wait_for


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "backup.tar.gz"


def run(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=output)
    return output.getvalue()


def replace_with(archive):
    # PostgreSQL lists a connection for a moment after its client has left.
    wait_for(lambda: not others_connected(), "the other connections to end")
    run("restore", archive, "--replace")


def contents(archive):
    with tarfile.open(archive) as tar:
        return {member.name: tar.extractfile(member).read() for member in tar}


def rewrite(archive, members):
    with tarfile.open(archive, "w:gz") as tar:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))


def test_a_restored_backup_passes_the_audit_and_is_still_frozen(
    archive, move_to_empty_database, settings, audit, client
):
    plant = make_plant()
    submission = plant.file("12000").submission
    client.force_login(plant.signatory)
    run("backup", archive)
    assert archive.stat().st_mode & 0o777 == 0o600
    assert list(archive.parent.iterdir()) == [archive]
    assert client.session.session_key.encode() not in contents(archive)["database.sql"]

    move_to_empty_database()
    shutil.rmtree(settings.MEDIA_ROOT)
    run("restore", archive)
    assert Submission.objects.values_list("receipt", "received_at").get() == (
        submission.receipt,
        submission.received_at,
    )
    status, output = audit()
    assert status == 0
    assert "Seals of submissions checked: 1" in output
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        Submission.objects.update(signer_name="Another")


def test_what_is_committed_during_a_backup_is_wholly_left_out(archive, transactional_db, monkeypatch):
    dump, late = postgres.dump, "f" * 64

    def dump_after_a_write(*arguments):
        with psycopg.connect(**connection.get_connection_params()) as other:
            other.execute(f"INSERT INTO {StoredFile._meta.db_table} VALUES (%s, 1, now())", [late])
        dump(*arguments)

    early = store(b"abc")
    monkeypatch.setattr(postgres, "dump", dump_after_a_write)
    run("backup", archive)
    assert StoredFile.objects.count() == 2
    members = contents(archive)
    assert set(members) == {"database.sql", f"files/{early.path}", "manifest.json"}
    assert early.sha256.encode() in members["database.sql"]
    assert late.encode() not in members["database.sql"]


def test_a_database_in_use_is_replaced_only_when_told(archive, move_to_empty_database):
    kept = make_user()
    run("backup", archive)
    move_to_empty_database()
    run("restore", archive)
    make_user()
    with pytest.raises(CommandError, match="not empty"):
        run("restore", archive)
    with psycopg.connect(**connection.get_connection_params()), pytest.raises(CommandError, match="Stop the service"):
        run("restore", archive, "--replace")

    broken = archive.with_name("broken.sql")
    broken.write_text("SELECT no_such_function();")
    with pytest.raises(postgres.BackupError, match="no_such_function"):
        postgres.load(postgres.programs_for_server(), broken, replace=True)
    assert User.objects.count() == 2
    replace_with(archive)
    assert list(User.objects.all()) == [kept]


def test_a_damaged_archive_is_refused_before_anything_is_written(archive, move_to_empty_database, settings):
    name = f"files/{store(b'abc').path}"
    run("backup", archive)
    whole, members = archive.read_bytes(), contents(archive)
    later = json.dumps(json.loads(members["manifest.json"]) | {"format": 99}).encode()
    move_to_empty_database()
    shutil.rmtree(settings.MEDIA_ROOT)
    for damage, words in [
        (lambda: archive.write_bytes(whole[:-5]), "damaged"),
        (lambda: archive.write_bytes(gzip.compress(b"words")), "not a backup"),
        (lambda: rewrite(archive, members | {name: b"abd"}), f"{name} does not match"),
        (lambda: rewrite(archive, members | {"database.sql": b""}), "database.sql does not match"),
        (lambda: rewrite(archive, {key: value for key, value in members.items() if key != name}), "does not match"),
        (lambda: rewrite(archive, members | {"files/../outside": b""}), "not a backup"),
        (lambda: rewrite(archive, members | {"manifest.json": later}), "with that release"),
        (archive.unlink, "No such file"),
    ]:
        damage()
        with pytest.raises(CommandError, match=words):
            run("restore", archive)
    assert connection.introspection.table_names() == []
    assert not settings.MEDIA_ROOT.exists()


def test_a_lost_file_fails_the_backup_but_the_rest_is_kept(archive, transactional_db, settings):
    lost, kept = store(b"abc"), store(b"def")
    (settings.MEDIA_ROOT / lost.path).unlink()
    with pytest.raises(CommandError, match=lost.sha256):
        run("backup", archive)
    assert contents(archive)[f"files/{kept.path}"] == b"def"
    with pytest.raises(CommandError, match="already exists"):
        run("backup", archive)


def test_pg_dump_suits_the_server_and_a_later_one_still_restores(archive, move_to_empty_database):
    server = connection.pg_version // 10_000
    assert postgres._major_version(postgres.programs_for_server() / "pg_dump") == server
    latest = max(postgres._bundled(), key=postgres._major_version)
    assert postgres._major_version(latest) > server
    user = make_user()
    run("backup", archive, "--programs", latest.parent)
    move_to_empty_database()
    run("restore", archive)
    assert User.objects.get() == user


@pytest.mark.exhaustive
def test_files_go_from_one_bucket_to_another(archive, move_to_empty_database, settings):
    with s3_server() as s3:
        for name in ("backed-up", "restored"):
            s3.create_bucket(Bucket=name)
        use_bucket(settings, s3.meta.endpoint_url, "backed-up")
        store(b"abc")
        run("backup", archive)
        move_to_empty_database()
        use_bucket(settings, s3.meta.endpoint_url, "restored")
        run("restore", archive)
        assert read(StoredFile.objects.get()) == b"abc"
    assert not settings.MEDIA_ROOT.exists()


@pytest.mark.exhaustive
def test_the_trail_goes_back_with_its_backup_and_a_cut_one_stays_cut(archive, move_to_empty_database, audit):
    plant, cut = make_plant(), archive.with_name("cut.tar.gz")
    plant.draft("12000")
    chain_trail()
    run("backup", archive)
    plant.start(2017)
    chain_trail()
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        last = TrailLink.objects.latest("position")
        AuditEvent.objects.filter(pk=last.event_id).delete()
        last.delete()
    run("backup", cut)
    move_to_empty_database()
    run("restore", cut)
    assert "FAULT audit trail: head" in audit()[1]
    replace_with(archive)
    plant.start(2017)
    chain_trail()
    assert audit()[0] == 0
