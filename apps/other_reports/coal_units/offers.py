"""What can be filed for a unit, and what a reviewer can do with a filing."""

from dataclasses import dataclass
from datetime import date

from apps.declarations.models import Declaration
from apps.other_reports.coal_units.models import Filing, Outcome, Unit
from apps.other_reports.coal_units.records import register_for
from apps.protocols.coal.days import calendar_year, date_of, year_start
from apps.protocols.coal.filings.case import Kind
from apps.protocols.coal.filings.examining import KINDS
from apps.protocols.coal.filings.register import Register
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.protocols.coal.status import Effect, is_repealed, must_report


@dataclass(frozen=True)
class Report:
    year: int
    due_on: date
    emergency: Effect | None
    declaration: Declaration | None

    @property
    def period(self) -> str:
        return period_key(self.emergency)


def period_key(emergency: Effect | None) -> str:
    return f"emergency:{emergency.start}" if emergency else ""


def kinds_open(unit: Unit, register: Register, today: date) -> list[Kind]:
    """Those whose time is not past for this unit. The filing's own conditions settle the rest."""
    if is_repealed(register.edition):
        return []
    if not unit.number:
        return [KINDS["change" if unit.filings.filter(signed_at__isnull=False).exists() else "registration"]]
    edition, life = register.edition, register.units[unit.number].life(register.edition)
    if unit.decommissioned_on:
        return [KINDS["change"], KINDS["deferral"]] if life.end > today else [KINDS["change"]]
    next_year = life.status_on(year_start(today.year + 1))
    substitution_year = max(life.end.year, date_of(edition, "first_substitutions").year)
    is_open = {
        "change": True,
        "decommissioning": True,
        "substitution": today <= date_of(edition, "substitution", substitution_year),
        "deferral": life.status_on(today) == "existing",
        "emergency": True,
        "temporary_exemption": today <= date_of(edition, "temporary_exemption_end") and next_year != "existing",
        "twenty_four_months": next_year == "old",
    }
    return [KINDS[key] for key, holds in is_open.items() if holds]


def follow_ups_open(filing: Filing) -> list[Kind]:
    if not filing.decision(Outcome.GRANTED):
        return []
    if filing.outcome in (Outcome.REVOKED, Outcome.ENDED):
        return [KINDS["implementation_report"]] if filing.kind == "temporary_exemption" else []
    heard = filing.outcome == Outcome.REVOCATION_PROPOSED
    return [kind for kind in KINDS.values() if kind.follows == filing.kind and (heard or kind.key != "representations")]


def outcomes_open(filing: Filing) -> list[Outcome]:
    if filing.awaits_decision:
        return [Outcome.REGISTERED] if filing.kind == "registration" else [Outcome.GRANTED, Outcome.REFUSED]
    if filing.outcome == Outcome.REVOCATION_PROPOSED:
        return [Outcome.REVOKED, Outcome.MAINTAINED]
    if filing.outcome not in (Outcome.GRANTED, Outcome.MAINTAINED):
        return []
    if filing.kind == "temporary_exemption":
        return [Outcome.REVOCATION_PROPOSED]
    return [Outcome.ENDED] if filing.kind in ("substitution", "deferral", "emergency") else []


def reports_of(unit: Unit, today: date) -> list[Report]:
    """The reports that section 15 asks for and any other that was begun, the latest first."""
    if not unit.number:
        return []
    declarations = Declaration.objects.filter(
        establishment=unit.establishment_id, regime=FEDERAL_COAL, subject=str(unit.pk)
    )
    begun = {
        (each.year, each.period): each
        for each in declarations.exclude(in_force=None, draft=None).select_related("in_force")
    }
    register, found = register_for(today.year), []
    for year in range((unit.decommissioned_on or today).year, date_of(register.edition, "in_force").year - 1, -1):
        register = register if register.edition.covers(year) else register_for(year)
        edition, effects = register.edition, register.effects_on(unit.number)
        days = calendar_year(edition, year)
        owed = must_report(register.units[unit.number].life(edition), effects, days)
        emergencies = [effect for effect in effects if effect.kind == "emergency" and any(map(effect.covers, days))]
        due_on = edition.deadlines["declaration"].for_report_year(year)
        for emergency in [None, *emergencies]:
            if (declaration := begun.get((year, period_key(emergency)))) or owed:
                found.append(Report(year, due_on, emergency, declaration))
    return found
