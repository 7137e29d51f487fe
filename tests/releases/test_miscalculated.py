"""Two filings that release 1.0.0 signed wrongly, from a backup that it made.

A mill's wood stack lists 1 million m³ of gas and measures a boiler that burns 15 million, whose CO₂ was booked as
biomass. A foundry's correction splits 60,000 t in two, which was measured as an error of 60,000 t.
"""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from apps.declarations.models import Version
from apps.ministry.review.tasks import recalculate_filings
from apps.support.storage.files import read
from apps.transfer.exchange.results_workbook import write_results
from tests.accounts.factories import make_ministry_member
from tests.review.helpers import flags_of, text_of, url

FOLDER = Path(__file__).parent / "1.0.0-miscalculated"
STACK_FIX = "some fossil CO₂ of the sources that it measures was counted as biomass"
CORRECTION_FIX = "error counted a split"


def test_they_keep_their_figures_and_everyone_is_told_why_they_now_differ(
    move_to_empty_database, settings, client, tmp_path
):
    settings.SEAL_TRUSTED_DIR = str(FOLDER)
    move_to_empty_database()
    audit = io.StringIO()
    for arguments in (["restore", str(FOLDER / "backup.tar.gz")], ["migrate"], ["audit"]):
        call_command(*arguments, stdout=audit)
    # 16 million m³ × 0.03832 GJ/m³ × 49.01 kg/GJ is 30,049 t of CO₂, and the CH₄ and N₂O add 757 t CO₂e.
    for words in ("Faults: 0.", "signed 2470.000000000, recomputed 30806", STACK_FIX, CORRECTION_FIX):
        assert words in audit.getvalue()
    mill = Version.objects.get(declaration__establishment__name="Papeterie fictive")
    assert mill.summary["year"]["verification_co2e"] == 2470
    assert 2470 in [row[1] for row in openpyxl.load_workbook(io.BytesIO(write_results(mill))).worksheets[0].values]

    client.force_login(make_ministry_member(language="en", email="desk@example.test"))
    assert "2 filings have yet to be calculated again" in text_of(client.get(url("recalculations")))
    recalculate_filings()
    desk = text_of(client.get(url("recalculations")))
    for words in ("Papeterie fictive", "2,470", "30,806", STACK_FIX, "Fonderie fictive", CORRECTION_FIX):
        assert words in desk
    assert STACK_FIX in flags_of(mill)["recomputation"]

    pdf = read(mill.submission.sealed.pdf)
    public = text_of(client.post(url("check_seal"), {"pdf": SimpleUploadedFile("sealed.pdf", pdf)}))
    for words in ("The seal holds", "qc-emissions 1.0.0", STACK_FIX):
        assert words in public

    (path := tmp_path / "sealed.pdf").write_bytes(pdf)
    said = {}
    for options in ((), ("--json",)):
        with pytest.raises(SystemExit, match="1"):
            call_command(
                "verify_pdf", path, "--language", "en", *options, stdout=said.setdefault(options, io.StringIO())
            )
    for words in ("Seal: intact and trusted", "Calculated by release 1.0.0", STACK_FIX):
        assert words in said[()].getvalue()
    recomputation = json.loads(said["--json",].getvalue())["recomputation"]
    assert (recomputation["release"], STACK_FIX in recomputation["reasons"][0]) == ("1.0.0", True)
