from datetime import date

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.carrying import previous_declaration
from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import GreenhouseGases
from apps.declarations.models import Declaration
from apps.declarations.regimes import Regime, SectionPage, register_regime
from apps.facilities.models import Establishment
from apps.other_reports.contaminants.opening import CLOSED, open_years
from apps.protocols.contaminants import notices
from apps.protocols.contaminants.calculator import CONTAMINANTS
from apps.protocols.contaminants.result import ContaminantsResult
from apps.protocols.contaminants.schedules import ScheduleB
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Result


@register_regime
class AirContaminants(Regime):
    calculator = CONTAMINANTS
    name = Text("Air contaminants", "Contaminants atmosphériques")
    title = Text(
        "Air contaminants declaration for {year} (provisional form)",
        "Déclaration de contaminants atmosphériques {year} (formulaire provisoire)",
    )
    legal_basis = Text(
        "Regulation respecting mandatory reporting of certain emissions of contaminants into the atmosphere (chapter "
        "Q-2, r. 15), sections 4 to 6 and Schedule B",
        "Règlement sur la déclaration obligatoire de certaines émissions de contaminants dans l’atmosphère (chapitre "
        "Q-2, r. 15), articles 4 à 6 et annexe B",
    )
    attestation = GreenhouseGases.attestation
    receipt_prefix = "CA"
    summary_template = "contaminants/_summary.html"
    figures_template = "contaminants/_figures.html"
    sections_title: Text = Text("Fuels, products and raw materials", "Combustibles, produits et matières premières")

    def section_pages(self, edition: Edition, year: int) -> list[SectionPage]:
        pages = [SectionPage("sections", self.sections_title, ScheduleB)]
        return pages + [SectionPage("below_threshold", notices.TITLE, notices.Notices)] * edition.applies(notices.RULE)

    def complete(self, file: DeclarationFile, declaration: Declaration) -> None:
        super().complete(file, declaration)
        previous = previous_declaration(declaration)
        if previous and previous.in_force and previous.year == declaration.year - 1:
            last = content_of_version(previous.in_force).result
            assert isinstance(last, ContaminantsResult)
            file.reached_last_year = [found.code for found in last.contaminants if found.reached]

    def attestation_of(self, result: Result) -> Text:
        assert isinstance(result, ContaminantsResult)
        names = Text.join(notice.label for notice in result.notices)
        added = [notices.ATTESTATION.format(year=result.report_year, names=names)] * bool(result.notices)
        return Text.join([self.attestation, *added], " ")

    def check_open(self, year: int) -> None:
        if not open_years([year]):
            raise RefusedError(str(CLOSED.format(year=year)))

    def years_open(self, establishment: Establishment, today: date) -> list[int]:
        return open_years(super().years_open(establishment, today))

    def blockers(self, declaration: Declaration, file: DeclarationFile, result: Result) -> list[Text]:
        may_sign = declaration.in_force_id or open_years([declaration.year])
        return [] if may_sign else [CLOSED.format(year=declaration.year)]
