"""deploy/service-role.sql, on a database that release 1.0.0 filled as the server's first user."""

import io
import os
import subprocess

import pytest
from django.core.management import call_command
from django.db import connection

from apps.support.accounts.models import AuditEvent
from apps.support.operations.backup.postgres import programs_for_server
from apps.support.operations.checks import check_database_role
from apps.support.operations.models import TrailLink
from apps.support.operations.presence import others_connected
from config.paths import CODE_DIR
from tests.waiting import wait_for

RELEASE = CODE_DIR / "tests/releases/1.0.0"


@pytest.mark.exhaustive
def test_the_service_migrates_backs_up_and_restores_as_no_superuser(
    move_to_empty_database, database_url, settings, request, tmp_path, audit
):
    settings.PRODUCTION, settings.SEAL_TRUSTED_DIR = True, str(RELEASE)
    move_to_empty_database()
    call_command("restore", str(RELEASE / "backup.tar.gz"), stdout=io.StringIO())
    assert [warning.id for warning in check_database_role()] == ["operations.W001"]
    command = [programs_for_server() / "psql", "--file", CODE_DIR / "deploy/service-role.sql"]
    for _ in range(2):
        address = database_url.replace("/postgres?", "/elsewhere?")
        subprocess.run([*command, address], env=os.environ | {"POSTGRES_SERVICE_PASSWORD": "fictional"}, check=True)
    connection.close()
    request.addfinalizer(lambda: connection.settings_dict.update(USER="postgres"))
    connection.settings_dict["USER"] = "qc_service"
    assert check_database_role() == []
    archive = str(tmp_path / "backup.tar.gz")
    for arguments in (["migrate"], ["backup", archive], ["restore", archive, "--replace"]):
        # PostgreSQL lists a connection for a moment after its client has left.
        wait_for(lambda: not others_connected(), "the other connections to end")
        call_command(*arguments, stdout=io.StringIO())
    assert TrailLink.objects.count() == AuditEvent.objects.count() > 0
    assert audit()[0] == 0
