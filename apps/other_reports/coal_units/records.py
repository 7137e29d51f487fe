"""From signed filings and decisions to the register that conditions and effects are worked out from."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any
from uuid import UUID

from apps.ministry.editions.governing import governing_edition
from apps.other_reports.coal_units.models import Filing, Outcome, Unit
from apps.protocols.coal.filings.examining import effects_of_grant, read_inputs
from apps.protocols.coal.filings.register import Grant, Register, UnitRecord, earliest
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.protocols.engine.edition import Edition
from apps.support.ui.dates import day_in_quebec

DESCRIBING = ("registration", "change")
SETTING_AN_END = (Outcome.GRANTED, Outcome.ENDED, Outcome.REVOKED)


def edition_for(year: int) -> Edition:
    return governing_edition(FEDERAL_COAL, year)


def inputs_of(filing: Filing) -> Any:
    return read_inputs(filing.kind, filing.values, edition_for(filing.made_on.year), filing.made_on.year)


def descriptions(filings: Iterable[Filing]) -> dict[UUID, list[tuple[date, Filing]]]:
    """Each unit's registration and changes, in the order in which they took effect."""
    found = defaultdict(list)
    for filing in filings:
        if filing.signed_at and filing.kind in DESCRIBING:
            since = inputs_of(filing).changed_on if filing.kind == "change" else date.min
            found[filing.unit_id].append((since, filing))
    return {unit: sorted(history, key=lambda entry: (entry[0], entry[1].signed_at)) for unit, history in found.items()}


def description_on(history: list[tuple[date, Filing]], day: date = date.max) -> Filing:
    return next(filing for since, filing in reversed(history) if since <= day)


def present_description(unit: Unit) -> Filing | None:
    history = descriptions(unit.filings.filter(kind__in=DESCRIBING)).get(unit.pk)
    return description_on(history) if history else None


def register_for(year: int) -> Register:
    """All of Canada's units, since an application can involve any of them. They are a few dozen."""
    signed = Filing.objects.filter(signed_at__isnull=False).exclude(unit__number="").order_by("signed_at")
    filings = list(signed.select_related("unit").prefetch_related("decisions"))
    units = {
        history[0][1].unit.number: UnitRecord(
            history[0][1].unit.number, [inputs_of(filing).facts(since) for since, filing in history]
        )
        for history in descriptions(filings).values()
    }
    grants: dict[UUID, Grant] = {}
    for filing in filings:
        granted = filing.decision(Outcome.GRANTED)
        if granted or (filing.parent_id and not filing.definition.decided_within):
            ends = (decision.day for decision in filing.decisions.all() if decision.outcome in SETTING_AN_END)
            granted_on = day_in_quebec(granted.decided_at) if granted else filing.made_on
            grant = Grant(
                filing.reference,
                filing.kind,
                units[filing.unit.number],
                filing.made_on,
                granted_on,
                inputs_of(filing),
                earliest(*ends),
            )
            if filing.parent_id:
                grants[filing.parent_id].followers.append(grant)
            else:
                grants[filing.pk] = grant
    return Register(edition_for(year), units, list(grants.values()), effects_of_grant)


def grant_of(register: Register, filing: Filing | None) -> Grant | None:
    if filing is None:
        return None
    return next(
        (
            grant
            for grant in register.grants
            if (grant.reference, grant.unit.number) == (filing.reference, filing.unit.number)
        ),
        None,
    )
