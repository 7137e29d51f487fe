"""Keep this release's data for later ones to open: `pytest tests/releases/make_fixtures.py`. Never rewrite a folder."""

from pathlib import Path

from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import call_command
from django.utils import timezone

from apps.common.version import __version__
from apps.declarations.models import SealedCopy
from apps.declarations.services import documents
from apps.support.sealing.keys import sealing_key
from apps.support.storage.files import read, store
from apps.verification.sealed_reports import make_sealed_report
from tests.declarations.factories import GAS, make_plant
from tests.releases.public_names import public_names
from tests.verification.factories import make_report


def test_make_fixtures(transactional_db):
    folder = Path(__file__).parent / __version__
    folder.mkdir()
    plant, readings = make_plant(), store(b"Date,CO2 (t)\n2016-01-13,20000\n2016-01-14,7000.5\n")
    declaration = plant.start()
    plant.add(declaration, inputs=GAS)
    table = {"interval": "day", "readings": {"file": "readings.csv", "sha256": readings.pk}}
    stack = plant.add(declaration, "qc1.continuous_monitoring", table, name="Cheminée")
    documents.attach_document(plant.preparer, declaration, readings, "readings.csv", timezone.now(), source=stack)
    version = plant.sign(declaration)
    make_sealed_report(make_report(version).pk, timezone.now())
    plant.correct(declaration)

    call_command("backup", str(folder / "backup.tar.gz"))
    (folder / "declaration.json").write_text(version.document.text, encoding="utf-8")
    (folder / "readings.csv").write_bytes(read(readings))
    (folder / "sealed.pdf").write_bytes(read(SealedCopy.objects.get().pdf))
    (folder / "seal.crt").write_bytes(sealing_key().certificate.public_bytes(Encoding.PEM))
    (folder / "names.txt").write_text("".join(f"{name}\n" for name in sorted(public_names())), encoding="utf-8")
    assert version.main_figure == 28890
