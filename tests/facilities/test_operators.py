import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone, translation

from apps.facilities.models import Status
from apps.facilities.services.establishments import add_establishment
from apps.facilities.services.operators import decide_registration, register_operator, update_operator
from apps.support.accounts.changes import Change, readable_changes
from apps.support.accounts.models import AuditEvent, Organization, Role
from apps.support.background.models import OutgoingMail
from tests.accounts.factories import make_member, make_user
from tests.facilities.factories import OPERATOR, make_operator

pytestmark = pytest.mark.django_db

NOW = timezone.now()
DETAILS = OPERATOR | {"name": "Côté & Frères « Nord »", "neq": "2200 000 001"}


def test_registration_makes_an_administrator_and_tells_the_ministry(analyst):
    user = make_user()
    operator = register_operator(user, DETAILS, iter([Role.ANALYST, Role.SIGNATORY]), NOW)
    assert (operator.status, operator.neq) == (Status.PENDING, "2200000001")
    assert {each.role for each in user.memberships.all()} == {Role.ADMINISTRATOR, Role.SIGNATORY}
    with translation.override("fr"):
        assert Change("Rôles", "—", "Administrateur, Signataire") in readable_changes(AuditEvent.objects.get())
    mail = OutgoingMail.objects.get()
    assert mail.to == analyst.email
    assert "Côté & Frères « Nord »" in mail.body
    with pytest.raises(PermissionDenied):
        add_establishment(user, operator, {"name": "Usine"})
    with pytest.raises(PermissionDenied):
        decide_registration(user, operator, approve=True, now=NOW)


def test_refusal_needs_a_reason_and_the_operator_can_try_again(analyst):
    user = make_user(language="en")
    operator = register_operator(user, DETAILS, [], NOW)
    with pytest.raises(ValidationError, match="reason"):
        decide_registration(analyst, operator, approve=False, now=NOW)
    decide_registration(analyst, operator, approve=False, reason="Unknown NEQ", now=NOW)
    mail = OutgoingMail.objects.get(to=user.email)
    assert "refused" in mail.subject
    assert "Unknown NEQ" in mail.body

    update_operator(user, operator, {"neq": "2200000002"}, NOW)
    assert AuditEvent.objects.first().changes == {"neq": ["2200000001", "2200000002"], "status": ["refused", "pending"]}
    decide_registration(analyst, operator, approve=True, now=NOW)
    with pytest.raises(ValidationError):
        decide_registration(analyst, operator, approve=False, reason="Too late", now=NOW)
    operator.refresh_from_db()
    assert operator.is_approved


def test_one_approved_operator_for_each_neq(analyst):
    first, second = (register_operator(make_user(), DETAILS, [], NOW) for _ in range(2))
    decide_registration(analyst, second, approve=True, now=NOW)
    with pytest.raises(ValidationError, match="neq"):
        decide_registration(analyst, first, approve=True, now=NOW)
    with pytest.raises(ValidationError, match="neq"):
        register_operator(make_user(), DETAILS, [], NOW)
    assert Organization.objects.filter(kind=Organization.Kind.OPERATOR).count() == 2


def test_who_changes_an_approved_operator(analyst):
    operator = make_operator("Ancien nom")
    administrator = make_member(operator.organization, Role.ADMINISTRATOR)
    with pytest.raises(PermissionDenied):
        update_operator(make_member(operator.organization, Role.PREPARER), operator, {"city": "Ailleurs"}, NOW)
    with pytest.raises(ValidationError, match="neq"):
        update_operator(administrator, operator, {"neq": "2200000009"}, NOW)
    update_operator(administrator, operator, {"name": "Nouveau nom"}, NOW)
    update_operator(analyst, operator, {"neq": "2200000009"}, NOW)
    assert [event.changes for event in AuditEvent.objects.all()] == [
        {"neq": [operator.neq, "2200000009"]},
        {"name": ["Ancien nom", "Nouveau nom"]},
    ]
