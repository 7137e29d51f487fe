"""Two drafts for 2025 that release 1.0.0 handed to a verifier, from a backup that it made.

Each burns 20 million m³ of natural gas. One has its signed report. On the other, a colleague has logged an error.
"""

import io
from pathlib import Path

from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from apps.declarations.access import filers_of
from apps.declarations.services import sources
from apps.ministry.review.campaign.upkeep import catch_up
from apps.support.accounts.models import Role
from apps.verification.models import Mandate
from apps.verification.outdated import NEW_RELEASE, why_outdated
from apps.verification.status import verification_status
from tests.api.helpers import caller
from tests.declarations.factories import Plant, content_of
from tests.review.conftest import signed_in
from tests.review.helpers import text_of
from tests.verification.factories import Firm, draft_of

FOLDER = Path(__file__).parent / "1.0.0-engagements"


def plant_of(mandate):
    people = (filers_of(mandate.declaration, role).get() for role in (Role.PREPARER, Role.SIGNATORY))
    return Plant(mandate.declaration.establishment, *people)


def test_they_carry_on_and_the_version_reported_on_is_the_one_submitted(move_to_empty_database, settings):
    settings.SEAL_TRUSTED_DIR = str(FOLDER)
    move_to_empty_database()
    audit = io.StringIO()
    for arguments in (["restore", str(FOLDER / "backup.tar.gz")], ["migrate"]):
        call_command(*arguments, stdout=audit)
    reported, under_way = Mandate.objects.order_by("declaration__establishment__name")
    assert reported.draft.sample_seed != under_way.draft.sample_seed
    assert draft_of(reported).sha256 == reported.reports.get().sha256
    assert {(str(each.user), each.has_worked) for each in under_way.members.all()} == {
        (str(under_way.verifier), False),
        ("Colleague", True),
    }

    plant, source = plant_of(reported), reported.declaration.draft.sources.get()
    inputs = source.inputs
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=inputs | {"quantity": "20000001"})
    assert (content_of(reported.declaration).edition.id, why_outdated(reported.version)) == ("qc-2024", NEW_RELEASE)
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=inputs)
    page = text_of(signed_in(plant.signatory).get(reverse("declarations:sign", args=[reported.declaration_id])))
    told = (reported.version.sha256, "transmet aussi le rapport", "chacune de ses unités étalons")
    assert [words for words in told if words not in page] == []

    api, path = caller(plant.preparer), f"/declarations/{reported.declaration_id}/draft"
    draft, result = api("GET", path).json(), api("GET", f"{path}/result").json()
    assert (draft["edition"], draft["blockers"]) == ("qc-2021", [])
    assert (result["edition"], result["can_submit"]) == ("qc-2021", True)

    firm = Firm(under_way.body, under_way.verifier)
    assert signed_in(firm.verifier).get(under_way.get_absolute_url()).status_code == 200
    firm.sign(firm.complete(under_way))
    for mandate in (reported, under_way):
        version = plant_of(mandate).sign(mandate.declaration)
        assert (version.number, version.edition, verification_status(version).state) == (1, "qc-2021", "verified")
    catch_up(timezone.localdate())
    call_command("audit", stdout=audit)
    assert "Faults: 0." in audit.getvalue()
