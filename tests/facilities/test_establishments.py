import json
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, transaction
from django.utils import translation

from apps.facilities.identity import identity_of, missing_identity
from apps.facilities.services import establishments as services
from apps.support.accounts.models import AuditEvent, Role
from tests.accounts.factories import make_member
from tests.facilities.factories import make_establishment, make_imported_establishment, make_installation

pytestmark = pytest.mark.django_db

TODAY = date(2024, 6, 1)


def test_identity_holds_section_6_4_as_plain_json(establishment):
    kiln = make_installation(establishment, name="Four", description="Four rotatif")
    identity = identity_of(establishment, 2023)
    assert json.loads(json.dumps(identity)) == identity
    assert identity["operator"]["neq"] == establishment.operator.neq
    assert {
        "name",
        "address",
        "phone",
        "fax",
        "email",
        "npri_id",
        "sector",
        "activities",
        "processes",
        "naics_code",
    } <= {item for item, value in identity["establishment"].items() if value}
    assert identity["representative"]["email"] == "direction@example.test"
    assert identity["responsible"]["email"] == "environnement@example.test"
    assert identity["installations"] == [{"id": str(kiln.pk), "name": "Four", "description": "Four rotatif"}]
    assert missing_identity(establishment, 2023) == []


def test_what_is_missing():
    with translation.override("en"):
        assert missing_identity(make_establishment(npri_id="", responsible_phone="", fax=""), 2023) == [
            "NPRI number",
            "Telephone of the person responsible",
        ]
        assert missing_identity(make_imported_establishment(), 2023)[0] == "Operator"
    assert missing_identity(make_establishment(npri_id="", has_site=False), 2023) == []
    assert missing_identity(make_establishment(npri_id="", without_npri_id=True), 2023) == []


def test_change_is_normalized_and_audited(establishment, administrator):
    services.describe_establishment(administrator, establishment, {"postal_code": "h2x1y4", "phone": "4185550101"})
    services.describe_establishment(administrator, establishment, {"postal_code": "H2X 1Y4"})
    event = AuditEvent.objects.get()
    assert event.changes == {"postal_code": ["G0A 0B0", "H2X 1Y4"]}
    assert event.organization == establishment.operator.organization


def test_only_administrators_and_preparers_describe(establishment, administrator, buyer_administrator, analyst):
    signatory = make_member(establishment.operator.organization, Role.SIGNATORY)
    installation = make_installation(establishment)
    for user in (signatory, buyer_administrator, analyst):
        for service, subject in [
            (services.describe_establishment, establishment),
            (services.add_installation, establishment),
            (services.change_installation, installation),
            (services.add_establishment, establishment.operator),
        ]:
            with pytest.raises(PermissionDenied):
                service(user, subject, {"name": "Autre"})
    with pytest.raises(ValueError, match="market"):
        services.describe_establishment(administrator, establishment, {"market": []})


@pytest.mark.parametrize("values", [{"postal_code": "05401"}, {"without_npri_id": True}, {"sector": "unknown"}])
def test_contradictions_are_refused(establishment, administrator, values):
    with pytest.raises(ValidationError):
        services.describe_establishment(administrator, establishment, values)


def test_establishment_on_record_is_not_added_again(establishment, administrator):
    for other in (make_imported_establishment(), make_establishment()):
        with pytest.raises(ValidationError, match="npri_id"):
            services.add_establishment(administrator, establishment.operator, {"name": "A", "npri_id": other.npri_id})
    services.add_establishment(administrator, establishment.operator, {"name": "A", "npri_id": establishment.npri_id})
    assert establishment.operator.establishments.count() == 2


def test_installation_is_retired_not_deleted(establishment, administrator):
    kiln = services.add_installation(administrator, establishment, {"name": "Four"})
    with pytest.raises(ValidationError, match="name"):
        services.add_installation(administrator, establishment, {"name": "FOUR"})
    services.change_installation(administrator, kiln, {"retired_on": date(2020, 1, 15)})
    assert [len(identity_of(establishment, year)["installations"]) for year in (2020, 2021)] == [1, 0]
    with pytest.raises(DatabaseError, match="Cannot delete"), transaction.atomic():
        kiln.delete()
