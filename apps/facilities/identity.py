"""The information of section 6.4, as a declaration freezes it."""

from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.facilities.models import Description, Establishment, Installation, Operator, Tenure
from apps.facilities.selectors import former_tenure
from apps.support.database.compiled import compiled
from apps.support.database.reading_once import read_once

OPERATOR_ITEMS = ("name", "neq", "address", "city", "province", "postal_code", "phone", "email")
ESTABLISHMENT_ITEMS = (
    *("name", "has_site", "address", "city", "postal_code", "region", "phone", "fax", "email"),
    *("npri_id", "sector", "naics_code", "activities", "processes"),
)
PERSON_ITEMS = ("name", "title", "address", "phone", "email")
# Section 6.4 asks for activities, processes and the NAICS code only where they apply, and few still have a fax.
REQUIRED = (
    *("address", "city", "postal_code", "region", "phone", "email", "npri_id", "sector"),
    *("representative_name", "representative_phone", "representative_email"),
    *("responsible_name", "responsible_phone", "responsible_email"),
)


def identity_of(establishment: Establishment, year: int) -> dict[str, Any]:
    """Plain JSON in no language. A former operator's years give the details that it left with."""
    described = former_tenure(establishment, year) or establishment
    return identity_from(described, year)


def identity_from(described: Establishment | Tenure, year: int) -> dict[str, Any]:
    if isinstance(described, Tenure):
        establishment_id, installations = described.establishment_id, described.installations
    else:
        establishment_id, installations = described.pk, installation_records(described)
    closed_on = described.closed_on
    return {
        "operator": _operator(described.operator) if described.operator else None,
        "establishment": {
            "id": str(establishment_id),
            **{item: getattr(described, item) for item in ESTABLISHMENT_ITEMS},
            "closed_on": closed_on.isoformat() if closed_on and closed_on.year <= year else None,
        },
        "installations": [
            {item: record[item] for item in ("id", "name", "description")}
            for record in installations
            if not record["retired_on"] or date.fromisoformat(record["retired_on"]).year >= year
        ],
        "representative": _person(described, "representative"),
        "responsible": _person(described, "responsible"),
    }


def installation_records(establishment: Establishment) -> list[dict[str, Any]]:
    return [
        {
            "id": str(installation.pk),
            "name": installation.name,
            "description": installation.description,
            "retired_on": installation.retired_on.isoformat() if installation.retired_on else None,
        }
        for installation in installations_of(establishment.pk)
    ]


@read_once
@compiled
def installations_of(establishment_id: UUID) -> QuerySet[Installation]:
    return Installation.objects.filter(establishment=establishment_id)


def missing_identity(establishment: Establishment, year: int) -> list[str]:
    """Labels, in the active language, of what is still needed before signing."""
    described = former_tenure(establishment, year) or establishment
    return ([] if described.operator_id else [_("Operator")]) + missing_from(described)


def missing_from(described: Description) -> list[str]:
    excused = {"npri_id"} if described.without_npri_id or not described.has_site else set()
    labels = {field.name: field.verbose_name for field in Description._meta.fields}
    return [str(capfirst(labels[name])) for name in REQUIRED if name not in excused and not getattr(described, name)]


def _operator(operator: Operator) -> dict[str, str]:
    return {"id": str(operator.pk), **{item: getattr(operator, item) for item in OPERATOR_ITEMS}}


def _person(described: Description, role: str) -> dict[str, str]:
    return {item: getattr(described, f"{role}_{item}") for item in PERSON_ITEMS}
