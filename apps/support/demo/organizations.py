"""The fictional organizations that the demo's accounts belong to."""

import uuid
from datetime import datetime

from django.utils import timezone

from apps.facilities.models import Operator, Status
from apps.facilities.services.operators import register_operator
from apps.support.accounts.models import Organization, Role, User

NAMES = {
    Organization.Kind.OPERATOR: "Industries fictives inc.",
    Organization.Kind.VERIFICATION_BODY: "Vérifications fictives inc.",
    Organization.Kind.MINISTRY: "Ministère fictif",
    Organization.Kind.FEDERAL: "Ministère fédéral fictif",
}


def organization_of_kind(kind: Organization.Kind) -> Organization:
    # A fixed id finds it again after a user has renamed it.
    fixed_id = uuid.uuid5(uuid.NAMESPACE_DNS, f"{kind}.example.test")
    organization, is_new = Organization.objects.get_or_create(id=fixed_id, defaults={"kind": kind, "name": NAMES[kind]})
    if is_new and kind == Organization.Kind.OPERATOR:
        Operator.objects.create(
            organization=organization,
            neq="1100000001",
            address="1, rue Fictive",
            city="Ville-Fictive",
            postal_code="G0A 0A0",
            phone="418 555-0100",
            email="siege@example.test",
            status=Status.APPROVED,
            decided_at=timezone.now(),
        )
    return organization


def load(now: datetime) -> None:
    """An operator whose registration awaits the ministry."""
    founder = User.objects.create_user("tuileries@example.test", None, name="Fondatrice fictive")
    details = {
        "name": "Tuileries imaginaires ltée",
        "neq": "1100000002",
        "address": "2, rue Fictive",
        "city": "Ville-Fictive",
        "province": "Québec",
        "postal_code": "G0A 0A0",
        "phone": "418 555-0130",
        "email": founder.email,
    }
    register_operator(founder, details, [Role.SIGNATORY], now)
