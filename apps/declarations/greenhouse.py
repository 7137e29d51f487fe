"""The greenhouse gas regime."""

from datetime import date
from typing import Any

from msgspec.structs import replace

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.history import history_before
from apps.declarations.models import Declaration, Version
from apps.declarations.records import limits_of
from apps.declarations.regimes import Regime, SectionPage
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_editions
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.declaration import DeclarationFile, PastSource, PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Result
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.duties import outlasts_closure
from apps.protocols.greenhouse.market import Recorded
from apps.protocols.greenhouse.received import operations_of
from apps.protocols.greenhouse.reference_units.comparing import as_past_unit
from apps.protocols.greenhouse.reference_units.inputs import TITLE, ReferenceUnits, has_reference_units
from apps.protocols.greenhouse.result import GreenhouseResult, whole_tonnes
from apps.protocols.greenhouse.sections import Transfers

WITH_GAS_RECEIVED = Text("Gases captured, transferred or received", "Gaz captés, transférés ou reçus")


def greenhouse_result(version: Version) -> GreenhouseResult:
    result = content_of_version(version).result
    assert isinstance(result, GreenhouseResult)
    return result


def figures_of(result: GreenhouseResult) -> PastYear:
    return PastYear(
        report_year=result.report_year,
        total_co2e=result.total_co2e,
        verification_co2e=result.verification_co2e,
        imported_electricity_co2e=whole_tonnes(result.imported_electricity_co2e),
        distributed_litres=whole_tonnes(result.distributed_litres),
        rest_of_enterprise_co2e=result.rest_of_enterprise_co2e,
        operations=operations_of(
            [*result.captured_co2, *(row.operation for row in result.captured_other_gases)], result.transfers
        ),
        reference_units=[as_past_unit(unit) for unit in result.reference_units],
    )


class GreenhouseGases(Regime):
    """`apps.verification` adds its part, and registers the result."""

    calculator = GREENHOUSE
    name = Text("Greenhouse gases", "Gaz à effet de serre")
    title = Text("Greenhouse gas declaration for {year}", "Déclaration de gaz à effet de serre {year}")
    legal_basis = Text(
        "Regulation respecting mandatory reporting of certain emissions of contaminants into the atmosphere (chapter "
        "Q-2, r. 15), sections 6.1 to 6.5",
        "Règlement sur la déclaration obligatoire de certaines émissions de contaminants dans l’atmosphère (chapitre "
        "Q-2, r. 15), articles 6.1 à 6.5",
    )
    attestation = Text(
        "As the person responsible for this declaration, I attest to the veracity of the information that it contains.",
        "À titre de personne responsable de cette déclaration, j’atteste de la véracité des renseignements qu’elle "
        "contient.",
    )
    receipt_prefix = "GES"
    summary_template = "declarations/_greenhouse_summary.html"
    figures_template = "declarations/_greenhouse_figures.html"
    sections_title: Text = Text("CO₂ captured or transferred", "CO₂ capté ou transféré")

    def section_pages(self, edition: Edition, year: int) -> list[SectionPage]:
        title = WITH_GAS_RECEIVED if "operations_with_a_duty" in edition.rules else self.sections_title
        follow_ups = ("reference_unit_months", "reference_unit_sources")
        units = SectionPage("reference_units", TITLE, ReferenceUnits, follow_ups, "declarations/_reference_units.html")
        return [*[units] * has_reference_units(edition, year), SectionPage("sections", title, Transfers)]

    def last_year_open(self, establishment: Establishment, today: date) -> int:
        last = super().last_year_open(establishment, today)
        later = governing_editions(self.key, range(last + 1, today.year + 1)) if last < today.year else {}
        closed = Recorded(closed_in=last)
        return max((year for year, edition in later.items() if outlasts_closure(year, closed, edition)), default=last)

    def complete(self, file: DeclarationFile, declaration: Declaration) -> None:
        super().complete(file, declaration)
        file.history = history_before(declaration.establishment, declaration.year)
        establishment, year = declaration.establishment, declaration.year
        periods = [
            period
            for period in establishment.market_periods
            if min(period.first_year - 1, period.first_year_concerned) <= year
        ]
        file.covered_until = coverage.last_year if (coverage := Recorded(periods).coverage_of(year)) else None
        # `covered_until` says all that compliance periods alone have to say.
        file.market_periods = [] if all(period.may_be_renewed for period in periods) else periods
        file.extended_duty = establishment.extended_duty

    def summary(self, result: Result, edition: Edition) -> dict[str, Any]:
        assert isinstance(result, GreenhouseResult)
        sources = [PastSource(id=source.id, name=source.name, method=source.method) for source in result.sources]
        year = replace(figures_of(result), sources=sources, **limits_of(edition))
        figures = ("gases", "biomass_co2", "must_report", "must_verify", *["transfers"] * bool(result.transfers))
        return to_document({"year": year} | {name: getattr(result, name) for name in figures})

    def measure_correction(
        self, initial: Result, file: DeclarationFile, corrected: Result, edition: Edition
    ) -> dict[str, Any]:
        assert isinstance(initial, GreenhouseResult)
        assert isinstance(corrected, GreenhouseResult)
        return to_document(measure_correction(initial, corrected, edition, file.source_groups))
