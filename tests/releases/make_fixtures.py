"""Keep this release's data for later ones to open: `pytest tests/releases/make_fixtures.py`. Never rewrite a folder."""

from pathlib import Path

from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import call_command
from django.utils import timezone

from apps.common.version import __version__
from apps.declarations.models import SealedCopy
from apps.declarations.services import documents, drafts, sources
from apps.ministry.review.campaign.upkeep import catch_up
from apps.protocols.declaration import read_declaration
from apps.signature_requests.services import send
from apps.support.accounts.models import Role
from apps.support.operations.tasks import chain_trail
from apps.support.sealing.keys import sealing_key
from apps.support.storage.files import read, store
from apps.verification.sealed_reports import make_sealed_report
from tests.accounts.factories import make_member
from tests.declarations.factories import GAS, make_plant
from tests.releases.public_names import public_names
from tests.releases.unchanging import hashes_of_files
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
    reasons = {(str(stack.identity), "year_not_covered"): "Le four n’a marché que deux jours."}
    drafts.justify(plant.preparer, declaration, reasons, timezone.now())
    version = plant.sign(declaration)
    make_sealed_report(make_report(version).pk, timezone.now())
    plant.correct(declaration)
    sources.remove_source(plant.preparer, plant.add(declaration, name="Retirée"), timezone.now())
    send(plant.preparer, declaration, timezone.now(), signatory=plant.signatory, message="À signer")
    make_member(plant.establishment.operator.organization, Role.READER, only=[plant.establishment])
    catch_up(timezone.localdate())
    chain_trail()

    call_command("backup", str(folder / "backup.tar.gz"))
    (folder / "declaration.json").write_text(version.document.text, encoding="utf-8")
    (folder / "readings.csv").write_bytes(read(readings))
    (folder / "sealed.pdf").write_bytes(read(SealedCopy.objects.get().pdf))
    (folder / "seal.crt").write_bytes(sealing_key().certificate.public_bytes(Encoding.PEM))
    (folder / "names.txt").write_text("".join(f"{name}\n" for name in sorted(public_names())), encoding="utf-8")
    (folder / "unchanging.txt").write_text("".join(f"{line}\n" for line in hashes_of_files()), encoding="utf-8")
    for name in ("cement_plant", "landfill", "mine"):
        (folder / f"{name}.json").write_text(_signed(name).document.text, encoding="utf-8")
    assert version.main_figure == 28890


def _signed(name):
    """One of the demo's plants, for the latest edition, its reference units and its methods given as data."""
    plant, file = make_plant(), read_declaration(Path(f"apps/support/demo/plants/{name}.json").read_bytes())
    declaration = plant.start(file.report_year)
    drafts.fill_draft(declaration.draft, file)
    return plant.sign(declaration)
