"""What each release stored still opens whole. Each holds 27,000.5 t from a stack and 1,889.07 t from natural gas."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP
from django.core.management import call_command
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from apps.declarations.access import filers_of
from apps.declarations.models import Version
from apps.declarations.pdf_checks import check_pdf
from apps.facilities.models import Establishment
from apps.ministry.review.campaign.upkeep import catch_up
from apps.protocols import command
from apps.support.accounts.models import Role
from apps.transfer.exchange.results_workbook import write_results
from apps.verification.models import Report
from tests.accounts.factories import current_code
from tests.declarations.factories import content_of
from tests.releases.public_names import public_names

pytestmark = pytest.mark.parametrize(
    "release", [Path(__file__).parent / name for name in ["1.0.0", "1.1.0"]], ids=lambda path: path.name
)


def test_its_declaration_file_calculates(release, capsys):
    assert command.run([str(release / "declaration.json"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["total_co2e"] == 28890


def test_its_public_names_remain(release):
    names = set((release / "names.txt").read_text(encoding="utf-8").splitlines())
    assert {"POST /api/v1/calculate calculate_file", "qc1.carbon_content periods quantity"} <= names
    assert names - public_names() == set()


def test_its_pdf_verifies(release):
    check = check_pdf((release / "sealed.pdf").read_bytes(), [release / "seal.crt"])
    assert (check.seal.trusted, check.recomputes, check.figures[0].value) == (True, True, 28890)


@pytest.mark.exhaustive
def test_its_database_is_restored_migrated_and_read(release, move_to_empty_database, settings, client):
    settings.SEAL_TRUSTED_DIR = str(release)
    move_to_empty_database()
    output = io.StringIO()
    call_command("restore", str(release / "backup.tar.gz"), stdout=output)
    with connection.cursor() as cursor:
        if release.name == "1.0.0":
            cursor.execute("UPDATE facilities_establishment SET covered_from = 2013, covered_until = 2014")
    for name in ("migrate", "audit"):
        call_command(name, stdout=output)
    if release.name == "1.0.0":
        covered = [year for year in range(2012, 2016) if Establishment.objects.get().is_covered(year)]
        assert covered == [2013, 2014]
    # The migration from 1.0.0 leaves the worker to derive the standings.
    assert catch_up(timezone.localdate()) or release.name != "1.0.0"
    call_command("audit", stdout=output)
    assert output.getvalue().count("Faults: 0. Notes: 0.") == 2
    assert "standings checked: 1" in output.getvalue()

    version = Version.objects.get()
    client.force_login(signatory := filers_of(version.declaration, Role.SIGNATORY).get())
    assert TOTP(Authenticator.objects.get(user=signatory, type="totp")).validate_code(current_code())
    for page in (version, version.declaration, Report.objects.get()):
        assert "28\xa0890" in client.get(page.get_absolute_url()).content.decode()
    assert (
        client.get(reverse("declarations:pdf", args=[version.pk])).getvalue() == (release / "sealed.pdf").read_bytes()
    )
    summary = openpyxl.load_workbook(io.BytesIO(write_results(version))).worksheets[0]
    assert [row[1][0] for row in summary.values if row[4] == 28890][:1] == ["="]
    assert content_of(version.declaration).correction.changes == []
    if release.name != "1.0.0":
        assert "Retirée" in client.get(reverse("declarations:changes", args=[version.declaration_id])).text
        assert "À signer" in client.get(reverse("declarations:sign", args=[version.declaration_id])).text
