"""The annual report of section 15, as a regime of declarations. Its subject is the unit."""

from datetime import date
from typing import Any

from django.utils import timezone

from apps.common.canonical import to_document
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.carrying import previous_declaration
from apps.declarations.models import Declaration
from apps.declarations.regimes import Regime, register_regime
from apps.facilities.models import Establishment
from apps.facilities.selectors import former_tenure
from apps.ministry.editions.governing import governing_editions
from apps.other_reports.coal_units.content import ATTESTATION
from apps.other_reports.coal_units.models import Filing, Unit
from apps.other_reports.coal_units.offers import period_key
from apps.other_reports.coal_units.records import DESCRIBING, description_on, descriptions, register_for
from apps.protocols.coal.calculator import COAL
from apps.protocols.coal.days import calendar_year, year_end
from apps.protocols.coal.result import CoalResult
from apps.protocols.coal.sections import Known, Typed
from apps.protocols.coal.sections import Unit as UnitSection
from apps.protocols.coal.status import REPEALED, Effect, is_repealed
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.results import Result
from apps.protocols.files import file_references
from apps.support.accounts.models import Organization, Role

EMERGENCY = Text("emergency of {day}", "urgence du {day}")
NO_UNIT = Text(
    "This report belongs to no registered unit. Start it from the unit’s page.",
    "Ce rapport ne se rattache à aucun groupe enregistré. Commencez-le à partir de la page du groupe.",
)
NO_EMERGENCY = Text(
    "The emergency exemption no longer covers any day of this year.",
    "L’exemption d’urgence ne vise plus aucun jour de cette année.",
)
LACKING = Text(
    "Schedule 4 asks for more information. See the checks: {count} item(s).",
    "L’annexe 4 demande d’autres renseignements. Voyez les vérifications : {count} élément(s).",
)
NO_AUDIT = Text(
    "A monitoring system needs the auditor’s report: enter it with the electricity, and attach the signed copy to "
    "the monitored stack.",
    "Un système de mesure en continu exige le rapport du vérificateur : saisissez-le avec l’électricité et joignez "
    "l’exemplaire signé à la cheminée surveillée.",
)
NO_STORAGE_PROOF = Text(
    "Attach to the report as a whole the documents that establish that the CO₂ was captured, transported and stored.",
    "Joignez à l’ensemble du rapport les documents établissant que le CO₂ a été capté, transporté et séquestré.",
)
NOT_FIRST = Text(
    "An earlier report already used a method of attribution, which section 19 requires you to keep.",
    "Un rapport antérieur a déjà utilisé une méthode d’attribution, que l’article 19 vous oblige à conserver.",
)


def unit_of(declaration: Declaration) -> Unit | None:
    units = Unit.objects.filter(establishment=declaration.establishment_id).exclude(number="")
    return next((unit for unit in units if str(unit.pk) == declaration.subject), None)


@register_regime
class FederalCoal(Regime):
    calculator = COAL
    name = Text("Federal coal-fired units", "Groupes au charbon (fédéral)")
    title = Text("Federal annual report for {year}", "Rapport annuel fédéral {year}")
    legal_basis = Text(
        "Reduction of Carbon Dioxide Emissions from Coal-fired Generation of Electricity Regulations (SOR/2012-167), "
        "section 15 and Schedule 4",
        "Règlement sur la réduction des émissions de dioxyde de carbone — secteur de l’électricité thermique au "
        "charbon (DORS/2012-167), article 15 et annexe 4",
    )
    attestation = ATTESTATION
    receipt_prefix = "CHB"
    reviewers = Organization.Kind.FEDERAL
    reviewer_roles = (Role.FEDERAL_REVIEWER,)
    summary_template = "coal_units/_summary.html"
    figures_template = "coal_units/_figures.html"
    sections_title = Text("Electricity, capture and quality of the data", "Électricité, captage et qualité des données")

    def sections_form(self) -> type[Inputs]:
        return Typed

    def title_of(self, declaration: Declaration) -> Text:
        title = super().title_of(declaration)
        return (
            Text.join([title, EMERGENCY.format(day=declaration.period.partition(":")[2])])
            if declaration.period
            else title
        )

    def years_open(self, establishment: Establishment, today: date) -> list[int]:
        return []

    def check_open(self, year: int) -> None:
        if any(map(is_repealed, governing_editions(self.key, [year]).values())):
            raise RefusedError(str(REPEALED))

    def complete(self, file: DeclarationFile, declaration: Declaration) -> None:
        super().complete(file, declaration)
        file.sections = {name: value for name, value in file.sections.items() if name not in Known.fields()}
        if unit := unit_of(declaration):
            file.sections |= to_document(_registered(unit, declaration) | _granted(unit, declaration))

    def is_over(self, declaration: Declaration, today: date | None = None) -> bool:
        today, unit = today or timezone.localdate(), unit_of(declaration)
        period = _granted(unit, declaration).get("period") if unit else None
        return (
            super().is_over(declaration, today)
            or bool(unit and unit.decommissioned_on)
            or bool(period and period["end"] < today)
        )

    def blockers(self, declaration: Declaration, file: DeclarationFile, result: Result) -> list[Text]:
        assert isinstance(result, CoalResult)
        lacking = sum(finding.code == "detail_missing" for finding in result.findings)
        stacks = [source for source in file.sources if source.method == "coal.monitoring"]
        tables = {reference.get("sha256") for source in stacks for reference in file_references(source.inputs)}
        signed_copy = any(document.sha256 not in tables for source in stacks for document in source.documents)
        audited = not any(finding.code == "auditor_report_missing" for finding in result.findings)
        electricity = file.sections.get("electricity")
        first = isinstance(electricity, dict) and electricity.get("attribution") == "first"
        checks = [
            ("unit" not in file.sections, NO_UNIT),
            (declaration.period and "period" not in file.sections, NO_EMERGENCY),
            (lacking, LACKING.format(count=lacking)),
            (stacks and not (audited and signed_copy), NO_AUDIT),
            (
                result.stored_co2 and all(item.original_of for item in file.documents),
                NO_STORAGE_PROOF,
            ),
            (first and previous_declaration(declaration), NOT_FIRST),
        ]
        return [message for holds, message in checks if holds]

    def summary(self, result: Result, edition: Edition) -> dict[str, Any]:
        figures = ("co2", "net_gwh", "intensity", "unit_status", "standby", "limit_applies", "complies")
        return to_document({name: getattr(result, name) for name in figures})


def _registered(unit: Unit, declaration: Declaration) -> dict[str, Any]:
    """The capacity is the year's own. The people are today's, unless a former operator reports."""
    last = year_end(declaration.year)
    as_of = last if former_tenure(declaration.establishment, declaration.year) else date.max
    filings = Filing.objects.filter(unit__establishment=unit.establishment_id, kind__in=DESCRIBING).select_related(
        "unit"
    )
    plant = descriptions(filings)
    own = plant.pop(unit.pk)
    values = description_on(own, as_of).values
    details = {name: value for name, value in values["unit"].items() if name in UnitSection.fields()}
    others = [description_on(history, as_of) for history in plant.values()]
    return {
        "unit": details
        | {"registration_number": unit.number, "capacity_mw": description_on(own, last).values["unit"]["capacity_mw"]},
        "responsible_persons": values["responsible_persons"],
        "contacts": values["contacts"],
        "other_units": [
            {"unit": other.unit.name} | {name: value for name, value in person.items() if name != "reporting"}
            for other in sorted(others, key=lambda other: (other.unit.name, other.unit_id))
            if (other.unit.decommissioned_on or date.max).year >= declaration.year
            for person in other.values["responsible_persons"]
            if person
        ],
    }


def _granted(unit: Unit, declaration: Declaration) -> dict[str, Any]:
    register = register_for(declaration.year)
    year = calendar_year(register.edition, declaration.year)
    effects: list[Effect] = [effect for effect in register.effects_on(unit.number) if any(map(effect.covers, year))]
    sections: dict[str, Any] = {
        "authorizations": [
            {"effect": each.kind, "start": each.start, "end": each.end, "reference": each.reference} for each in effects
        ]
    }
    for effect in effects:
        if effect.kind == "emergency" and period_key(effect) == declaration.period:
            days = [*filter(effect.covers, year)]
            sections["period"] = {"start": min(days), "end": max(days)}
    return sections
