"""Uploads that were waiting, and matches that were remembered, when release 1.0.0 was replaced."""

import json
from decimal import Decimal
from io import StringIO
from pathlib import Path
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.urls import reverse
from django.utils import timezone

from apps.common.canonical import sha256
from apps.declarations.models import Draft
from apps.transfer.imports.models import Upload
from tests.declarations.factories import content_of
from tests.protocols.helpers import reported

RELEASE = Path(__file__).parents[1] / "releases" / "1.0.0"
COAL = {"fuel": "bituminous_coal_us", "use": "industrial"}
TABLE = b"Quand,Tonnage,C\n2016-01-01,1,0.7\n2016-02-01,0.5,0.8\n"
MATCH = {
    "columns": {"start": "Quand", "quantity": "Tonnage", "carbon_content": "C", "density": None},
    "units": {"quantity": "kt"},
    "only": {},
}


def store_as_released():
    """Gives the ids of a waiting table, a waiting declaration and the source that has a remembered match."""
    released = [("imports", "0001_initial"), ("exchange", "0001_initial"), ("declarations", "0002_document_originals")]
    model = MigrationLoader(connection).project_state(released).apps.get_model

    def store(content):
        digest = sha256(content)
        default_storage.save(f"{digest[:2]}/{digest}", ContentFile(content))
        return model("storage.StoredFile").objects.create(sha256=digest, size=len(content))

    draft = model("declarations.Draft").objects.get()
    source = model("declarations.DraftSource").objects.create(
        draft=draft, name="Coal", method="qc1.carbon_content", inputs=COAL, identity=uuid4()
    )
    user, now = model("declarations.Contribution").objects.first().user, timezone.now()
    table = model("imports.TableImport").objects.create(
        source=source,
        table="periods",
        file_id=store(TABLE).pk,
        name="coal.csv",
        started_by=user,
        choices=MATCH | {"header_row": 1},
        touched_at=now,
        outcome_json='{"basis": "old", "samples": {"Quand": "2016-01-01"}}',
    )
    content = json.dumps({"report_year": draft.declaration.year, "sources": [reported(5)]}).encode()
    whole = model("exchange.Upload").objects.create(
        draft=draft, user=user, file_id=store(content).pk, name="all.json", sent_at=now, preview="{}"
    )
    model("imports.RememberedMatch").objects.create(
        establishment_id=draft.declaration.establishment_id,
        source_identity=source.identity,
        table="periods",
        titles=["Quand", "Tonnage", "C"],
        choices=MATCH,
    )
    return table.pk, whole.pk, source.identity


def test_they_open_at_their_addresses_and_are_confirmed(move_to_empty_database, settings, client):
    settings.SEAL_TRUSTED_DIR = str(RELEASE)
    move_to_empty_database()
    call_command("restore", str(RELEASE / "backup.tar.gz"), stdout=StringIO())
    table, whole, source = store_as_released()
    call_command("migrate", stdout=StringIO())
    declaration = Draft.objects.get().declaration
    client.force_login(Upload.objects.get(pk=whole).started_by)

    def confirm(page):
        upload = Upload.objects.get(pk=page.request["PATH_INFO"].split("/")[2])
        client.post(f"/imports/{upload.pk}/confirm/", {"basis": upload.basis})
        return content_of(declaration)

    remembered = client.post(
        reverse("imports:start", args=[declaration.pk, source, "periods"]),
        {"pasted": TABLE.replace(b"0.8", b"0.6").decode()},
        follow=True,
    )
    # 1,000 t at 70% and 500 t at 60% of carbon, then at 80%.
    assert confirm(remembered).entry(source).result.gases["CO2"] == 1000 * Decimal("3.664")
    for page in ("sheet/", "columns/", "questions/", ""):
        shown = client.get(f"/imports/{table}/{page}", follow=True)
        assert shown.status_code == 200
    assert confirm(shown).entry(source).result.gases["CO2"] == 1100 * Decimal("3.664")
    shown = client.get(f"/declarations/{declaration.pk}/exchange/{whole}/", follow=True)
    assert confirm(shown).result.total_co2e == 5
