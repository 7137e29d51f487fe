"""The rows in which the campaign, the reminders and the register read the standings."""

from typing import Any

from apps.common.canonical import to_document
from apps.common.folding import fold
from apps.declarations.models import Status
from apps.ministry.review.models import StoredStanding
from apps.standing.standing import Origin, Standing


def is_stored(standing: Standing) -> bool:
    return bool(standing.owed.report.applies or standing.figures or standing.excuse)


def stored_row(standing: Standing) -> StoredStanding:
    establishment, owed = standing.establishment, standing.owed
    operator_name = standing.operator.name if standing.operator else ""
    return StoredStanding(
        establishment=establishment,
        year=standing.year,
        **{name: getattr(establishment, name) for name in ("name", "city", "sector", "region")},
        operator_name=operator_name,
        searched=fold(f"{establishment.name} {operator_name} {establishment.city}"),
        expected=owed.report.applies,
        why=to_document(owed.report.reason),
        provisional=owed.report.provisional,
        due_on=owed.due_on,
        verification_due_on=standing.verification_due_on,
        declaration=standing.declaration,
        version=standing.in_force,
        opinion=standing.opinion,
        imported=standing.imported,
        determined=standing.determination is not None,
        missing=standing.missing,
        filed_late=standing.filed_late,
        excused=standing.excuse is not None,
        must_verify=standing.must_verify or standing.determination is not None,
        owes_verification=standing.owes_verification,
        unverified=standing.unverified,
        accepted=standing.status == Status.ACCEPTED,
        next_actor=standing.next_actor,
        total_co2e=standing.figures.total_co2e if standing.figures else None,
        **_published(standing),
    )


def _published(standing: Standing) -> dict[str, Any]:
    if (figures := standing.published) is None:
        return {}
    return {
        "published_origin": figures.origin,
        "published_co2e": figures.total_co2e,
        "published_edition": figures.edition,
        "published_opinion": figures.opinion,
        "under_correction": standing.under_correction and figures.origin == Origin.DECLARED,
        **{name: getattr(figures, name) for name in ("gases", "co2e_only", "biomass_co2")},
    }
