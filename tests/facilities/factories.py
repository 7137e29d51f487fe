from itertools import count

from apps.facilities.models import Establishment, Installation, Operator, Status
from apps.facilities.record import record_changed
from apps.support.accounts.models import Organization

_numbers = count(1)

OPERATOR = {
    "address": "1, rue Fictive",
    "city": "Ville-Fictive",
    "province": "Québec",
    "postal_code": "G0A 0A0",
    "phone": "418 555-0100",
    "email": "siege@example.test",
}
DESCRIPTION = {
    "address": "2, chemin de l’Exemple",
    "city": "Ville-Fictive",
    "postal_code": "G0A 0B0",
    "region": "03",
    "phone": "418 555-0101",
    "fax": "418 555-0102",
    "email": "usine@example.test",
    "sector": "other",
    "naics_code": "311410",
    "activities": "Transformation alimentaire",
    "processes": "Chaudières à vapeur",
    "representative_name": "Représentante fictive",
    "representative_title": "Direction de l’usine",
    "representative_phone": "418 555-0103",
    "representative_email": "direction@example.test",
    "responsible_name": "Responsable fictif",
    "responsible_title": "Environnement",
    "responsible_phone": "418 555-0104",
    "responsible_email": "environnement@example.test",
}


def make_operator(name=None, **fields):
    """Approved and with no members: add them with `make_member(operator.organization, role)`."""
    number = next(_numbers)
    organization = Organization.objects.create(
        kind=Organization.Kind.OPERATOR, name=name or f"Exploitant fictif {number}"
    )
    defaults = OPERATOR | {"neq": f"11{number:08}", "status": Status.APPROVED}
    return Operator.objects.create(organization=organization, **defaults | fields)


def make_establishment(operator=None, covered_from=None, covered_until=None, **fields):
    """Complete enough to sign for."""
    number = next(_numbers)
    defaults = DESCRIPTION | {"name": f"Usine fictive {number}", "npri_id": str(900000 + number)}
    if covered_from:
        years = {"first_year": covered_from, "last_year": covered_until}
        fields["market"] = [{"status": "covered", **years, "may_be_renewed": covered_until is not None}]
    establishment = Establishment.objects.create(operator=operator or make_operator(), **defaults | fields)
    if establishment.market or establishment.closed_on:
        record_changed([establishment.pk])
    return establishment


def make_imported_establishment(**fields):
    number = next(_numbers)
    defaults = {"name": f"Usine importée {number}", "npri_id": str(900000 + number), "naics_code": "327310"}
    return Establishment.objects.create(**defaults | {"external_id": f"X{number}"} | fields)


def make_installation(establishment, **fields):
    return Installation.objects.create(establishment=establishment, **{"name": f"Atelier {next(_numbers)}"} | fields)
