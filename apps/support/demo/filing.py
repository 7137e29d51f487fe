"""Making fictional establishments and their declarations, through the real services."""

from datetime import datetime
from typing import Any

from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, Draft, Version
from apps.declarations.services import drafts
from apps.declarations.services.submitting import sign_and_submit
from apps.facilities.models import Establishment, Installation
from apps.protocols.declaration import read_declaration
from apps.support.accounts.models import Organization, User
from apps.support.demo.organizations import organization_of_kind

CONTACTS = {
    "city": "Ville-Fictive",
    "postal_code": "G0A 0B0",
    "phone": "418 555-0101",
    "email": "usine@example.test",
    "representative_name": "Représentante fictive",
    "representative_title": "Direction de l’usine",
    "representative_phone": "418 555-0103",
    "representative_email": "direction@example.test",
    "responsible_name": "Signataire fictive",
    "responsible_title": "Environnement",
    "responsible_phone": "418 555-0104",
    "responsible_email": "signataire@example.test",
}


def account(name: str) -> User:
    return User.objects.get(email=f"{name}@example.test")


def make_establishment(name: str, **details: Any) -> Establishment:
    number = Establishment.objects.count() + 1
    own = {
        "address": f"{number}00, chemin de l’Exemple",
        "npri_id": str(900000 + number),
        "region": "03",
        "sector": "other",
    }
    operator = organization_of_kind(Organization.Kind.OPERATOR).operator
    return Establishment.objects.create(operator=operator, name=name, **CONTACTS | own | details)


def prepare(establishment: Establishment, document: dict[str, Any], now: datetime) -> Declaration:
    """A draft that holds this declaration file, whose installations are given by name."""
    file = read_declaration(document)
    for name in {source.installation for source in file.sources} - {""}:
        Installation.objects.get_or_create(establishment=establishment, name=name)
    declaration = drafts.start_declaration(account("preparateur"), establishment, file.regime, file.report_year, now)
    drafts.fill_draft(Draft.objects.get(declaration=declaration), file)
    return declaration


def submit(declaration: Declaration, now: datetime) -> Version:
    shown = content_of_draft(Draft.objects.get(declaration=declaration)).sha256
    return sign_and_submit(account("signataire"), declaration, shown, now, factors=["password"], language="fr").version
