"""The air contaminants regime: each contaminant's total, against its threshold."""

from decimal import Context
from pathlib import Path

from msgspec.structs import replace

from apps.protocols.contaminants.methods import EMISSIONS
from apps.protocols.contaminants.notices import ContaminantsSections, notices_of
from apps.protocols.contaminants.result import Contaminant, ContaminantsResult, Contribution
from apps.protocols.contaminants.schedules import (
    AIR_CONTAMINANTS,
    FUELS,
    PRODUCTS,
    RAW_MATERIALS,
    SCHEDULE_A,
    ScheduleB,
)
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Equation, Interpretation, RowValues, Text, Value, Workings
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.shipped_editions import ShippedEditions
from apps.protocols.regimes import Calculator, register_calculator
from apps.protocols.values import ZERO

# Fewer digits than the arithmetic has, so that what a division leaves over cannot keep a total under its threshold.
_WITHOUT_RESIDUE = Context(prec=24)

PROVISIONAL = Interpretation(
    "4, 5, 6",
    Text(
        "Of sections 4 to 6 and Schedule B, only the amendments of 2010 are held, so the air contaminants form is "
        "provisional. Fuels are declared with the same columns as Schedule B’s tables B and C. The deadline of 1 "
        "June is that of the consolidated text, and an edition can change it.",
        "Des articles 4 à 6 et de l’annexe B, seules les modifications de 2010 sont connues; le formulaire des "
        "contaminants atmosphériques est donc provisoire. Les combustibles sont déclarés avec les colonnes des "
        "tableaux B et C de l’annexe B. L’échéance du 1er juin est celle du texte refondu, et une édition "
        "peut la modifier.",
    ),
)
INCLUSIVE = Interpretation(
    "4",
    Text(
        "A threshold is flagged when the establishment’s unrounded total equals or exceeds it.",
        "Un seuil est signalé lorsque le total non arrondi de l’établissement l’atteint ou le dépasse.",
    ),
)
TOTAL = Equation(
    "",
    "4",
    Text("Emissions of the establishment", "Émissions de l’établissement"),
    "E = sum(s, E_s)",
)
NO_LIST = Text(
    "Edition {edition} lists no contaminant. Use an edition in which the ministry has entered Schedule A.",
    "L’édition {edition} n’énumère aucun contaminant. Utilisez une édition où le ministère a inscrit l’annexe A.",
)
NO_SOURCES = Text("The declaration has no source of emissions.", "La déclaration ne compte aucune source d’émission.")
NO_MATERIALS = Text(
    "No fuel, product or raw material is declared.", "Aucun combustible, produit ou matière première n’est déclaré."
)


def add_up(
    workings: Workings, declaration: DeclarationFile, sections: ContaminantsSections, sources: list[SourceResult]
) -> ContaminantsResult:
    edition = workings.edition
    listed = edition.rows(SCHEDULE_A)
    if not listed:
        workings.error("no_contaminants", NO_LIST.format(edition=edition.id), "4")
    is_notice_alone = not sources and sections.scope["notices"]
    if not (sources or is_notice_alone):
        workings.warning("no_sources", NO_SOURCES, "4")
    of_balances = [
        replace(grid, title=Text.join([grid.title, source.name], " · "))
        for source in sources
        for grid in source.tables
        if grid.title in (FUELS, PRODUCTS, RAW_MATERIALS)
    ]
    if not (of_balances or is_notice_alone or any(sections.scope[name] for name in ScheduleB.fields())):
        workings.warning("detail_missing", NO_MATERIALS, "B")
    # By code, since a frozen edition's rows have lost their order.
    giving = {code: [source for source in sources if code in source.measured_gases] for code in sorted(listed)}
    contaminants = [_contaminant(workings, code, found) for code, found in giving.items() if found]
    return ContaminantsResult(
        regime=AIR_CONTAMINANTS,
        report_year=declaration.report_year,
        edition=edition.id,
        sources=sources,
        findings=[],
        contaminants=contaminants,
        notices=notices_of(workings, declaration, sections, contaminants),
        undeclared=[listed[code].label for code, found in giving.items() if not found],
        schedule_b_of_balances=of_balances,
    )


def _contaminant(workings: Workings, code: str, sources: list[SourceResult]) -> Contaminant:
    row, threshold = workings.edition.rows(SCHEDULE_A)[code], workings.edition.factor(SCHEDULE_A, code, "threshold")
    contributions = [
        Contribution(
            installation=source.installation,
            source=source.name,
            method=source.title,
            citation=source.citation,
            tonnes=source.gases.get(code, ZERO),
        )
        for source in sorted(sources, key=lambda source: source.installation)
    ]
    parts = [RowValues(Text.of(part.source), Value(part.tonnes, "E_s", EMISSIONS, "t")) for part in contributions]
    tonnes = _WITHOUT_RESIDUE.plus(workings.apply(TOTAL, s=parts, label=row.label))
    return Contaminant(
        code=code,
        label=row.label,
        reference=row.reference,
        tonnes=tonnes,
        threshold=+threshold,
        threshold_citation=row.citations.get("threshold", ""),
        reached=tonnes > 0 and tonnes >= threshold,
        contributions=contributions,
    )


CONTAMINANTS = register_calculator(
    Calculator(
        AIR_CONTAMINANTS, ShippedEditions(Path(__file__).parent), ContaminantsSections, ContaminantsResult, add_up
    )
)
