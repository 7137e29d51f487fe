"""The ledger's tonnes by reference unit and fuel, and each unit's intensity."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Equation, Interpretation, RowValues, Text, Value, Workings, bare
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.captured import stack_key
from apps.protocols.greenhouse.ledger import Entry, Ledger
from apps.protocols.greenhouse.reference_units.inputs import CITATION, ReferenceUnits, SourceShare, has_reference_units
from apps.protocols.greenhouse.reference_units.quantities import OF_UNIT, Counted, count_units, gives_an_intensity
from apps.protocols.greenhouse.result import CO2E, ReferenceUnit, UnitEmissions, without_residue

KINDS = {
    "combustion": Text("Combustion", "Combustion"),
    "fixed_process": Text("Fixed process", "Procédés fixes"),
    "other": Text("Other", "Autres"),
    "not_split": Text("Combustion and process together", "Combustion et procédés confondus"),
}
WITHOUT_FUEL = {
    "combustion": Text("Measured at a stack, all fuels together", "Mesuré à la cheminée, tous combustibles confondus"),
    "fixed_process": Text("CO₂ from processes", "CO₂ des procédés"),
    "other": Text("Other emissions", "Autres émissions"),
    "not_split": Text("Measured at a process’s stack", "Mesuré à la cheminée d’un procédé"),
}
_OF_COMBUSTION = ("QC.1", "QC.2", "QC.16")

WHAT_COUNTS = Interpretation(
    "QC.1.2 (1.1)",
    Text(
        "A reference unit’s emissions are those that count toward verification, so without CO₂ from biomass, and "
        "before any captured CO₂ is taken off.",
        "Les émissions d’une unité étalon sont celles qui comptent pour la vérification, donc sans le CO₂ de la "
        "biomasse, et avant la soustraction du CO₂ capté.",
    ),
)
THREE_KINDS = Interpretation(
    "3",
    Text(
        "The definitions of combustion, fixed process and other emissions could not be read. It is presumed that a "
        "fuel’s gases are combustion, that a protocol’s other CO₂ is fixed process, and that the rest is other.",
        "Les définitions des émissions de combustion, de procédés fixes et autres n’ont pas pu être lues. Il est "
        "présumé que les gaz d’un combustible relèvent de la combustion, que le reste du CO₂ d’un protocole relève des "
        "procédés fixes et que le reste est classé « autres ».",
    ),
)
EMISSIONS = Equation(
    "",
    "QC.1.2 (1.1)",
    Text("Emissions of a reference unit", "Émissions d’une unité étalon"),
    "E = sum(s, E_s * P_s)",
    CO2E,
    (WHAT_COUNTS, THREE_KINDS),
)
INTENSITY = Equation("", CITATION, Text("Intensity of a reference unit", "Intensité d’une unité étalon"), "I = E / Q")

OF_SOURCE = Text("Emissions of the source", "Émissions de la source")
MISSING = Text(
    "An emitter that is verified declares the year’s total of each of its reference units, and none is declared.",
    "L’émetteur soumis à la vérification déclare le total annuel de chacune de ses unités étalons, et aucune n’est "
    "déclarée.",
)
OVER_THE_WHOLE = Text(
    "The shares of “{name}” add up to {percent}%, more than the whole.",
    "Les parts de « {name} » totalisent {percent} %, soit plus que le tout.",
)
SEVERAL_BLANKS = Text(
    "“{name}” is shared, and only one of its shares may be left blank.",
    "« {name} » est partagée, et une seule de ses parts peut rester vide.",
)
SAME_NAME = Text(
    "Several sources are named “{name}”. Give each its own name, or an id.",
    "Plusieurs sources se nomment « {name} ». Donnez à chacune son propre nom, ou un identifiant.",
)
UNASSIGNED = Text(
    "All or part of these sources is assigned to no reference unit, so the units’ emissions leave it out: {names}.",
    "Ces sources ne sont pas attribuées en entier à une unité étalon, et les émissions des unités les omettent "
    "d’autant : {names}.",
)
_MOST_NAMES = 10
_WHOLE = Decimal(1)

# By a source's place in the declaration, then by the name of a unit.
Shares = dict[int, dict[str, Decimal]]


def reference_units_of(
    workings: Workings, sections: ReferenceUnits, sources: Sequence[SourceResult], ledger: Ledger, *, required: bool
) -> list[ReferenceUnit]:
    declared = sections.scope["reference_units"]
    if declared is not None and not declared and required and has_reference_units(workings.edition, workings.year):
        # The form did not ask for them when the earlier years were filed.
        add = workings.breach if workings.edition.applies("reference_units_required") else workings.warning
        add("reference_units_missing", MISSING, CITATION, sections.at("reference_units"))
    if not (counted := count_units(workings, sections, sources)):
        return []
    entries: dict[int, list[Entry]] = defaultdict(list)
    for entry in (entry for entry in ledger.on_line() if entry.verified):
        entries[entry.source].append(entry)
    shares = _shares(workings, sections, sources)
    if shares is None:
        shares = {}
    else:
        if len(declared) == 1:
            shares = {index: shares.get(index, {counted[0].names[0]: _WHOLE}) for index in entries}
        names = [sources[i].name for i in entries if without_residue(1 - sum(shares.get(i, {}).values(), ZERO)) > 0]
        if names:
            message = UNASSIGNED.format(names=Text.join([*names[:_MOST_NAMES], *["…"] * (len(names) > _MOST_NAMES)]))
            workings.warning("source_unassigned", message, EMISSIONS.citation, sections.at("reference_unit_sources"))
    return [_unit(workings, unit, shares, entries, sources, ledger) for unit in counted]


def _shares(workings: Workings, sections: ReferenceUnits, sources: Sequence[SourceResult]) -> Shares | None:
    """None while the table has an error."""

    def has_error() -> bool:
        return any(found.field == "reference_unit_sources" and found.blocks for found in workings.all())

    if has_error():
        return None
    by_source: dict[str, list[SourceShare]] = defaultdict(list)
    for row in sections.reference_unit_sources:
        by_source[row.source].append(row)
    shares: Shares = {}
    for key, rows in by_source.items():
        places = [index for index, source in enumerate(sources) if stack_key(source) == key]
        name, given = sources[places[0]].name, [row.share for row in rows if row.share is not None]
        total = sum(given, ZERO)
        problems = [
            (len(places) > 1, SAME_NAME),
            (len(rows) - len(given) > 1, SEVERAL_BLANKS),
            (without_residue(total) > 1, OVER_THE_WHOLE),
        ]
        if words := next((words for holds, words in problems if holds), None):
            message = words.format(name=name, percent=Decimal(total * 100))
            workings.error("invalid_input", message, EMISSIONS.citation, rows[-1].place)
        shares[places[0]] = {row.reference_unit: 1 - total if row.share is None else row.share for row in rows}
    return None if has_error() else shares


def _unit(
    workings: Workings,
    unit: Counted,
    shares: Shares,
    entries: dict[int, list[Entry]],
    sources: Sequence[SourceResult],
    ledger: Ledger,
) -> ReferenceUnit:
    rows: list[RowValues] = []
    lines: dict[tuple[str, str, Text], Decimal] = defaultdict(Decimal)
    for index, of_source in entries.items():
        source, share = sources[index], shares.get(index, {}).get(unit.names[0])
        if not share:
            continue
        tonnes = Value(ledger.co2e(of_source), "E_s", OF_SOURCE, CO2E)
        rows.append(RowValues(Text.of(source.name), tonnes, Value(share, "P_s", SourceShare.share.label)))
        fuels = {use.fuel: use.label for use in source.fuels}
        for entry in of_source:
            kind = _kind(entry, source)
            lines[kind, entry.fuel, fuels.get(entry.fuel) or WITHOUT_FUEL[kind]] += ledger.co2e([entry]) * share
    co2e, intensity = Value(0, "E", EMISSIONS.title, CO2E), None
    if rows:
        label = OF_UNIT.format(name=unit.label, what=Text("emissions", "émissions"))
        co2e = workings.apply(EMISSIONS, s=rows, label=label)
    if rows and gives_an_intensity(co2e, unit.quantity):
        label = OF_UNIT.format(name=unit.label, what=Text("intensity", "intensité"))
        intensity = bare(
            workings.apply(INTENSITY, co2e, unit.quantity, label=label, unit=f"{CO2E}/{unit.quantity.unit}")
        )
    return ReferenceUnit(
        key=unit.key,
        name=unit.label,
        listed=unit.is_listed,
        unit=unit.quantity.unit,
        quantity=bare(unit.quantity),
        co2e=bare(co2e),
        intensity=intensity,
        emissions=[
            UnitEmissions(kind=kind, fuel=fuel, label=label, co2e=tonnes)
            for (kind, fuel, label), tonnes in sorted(lines.items(), key=lambda line: [*KINDS].index(line[0][0]))
        ],
    )


def _kind(entry: Entry, source: SourceResult) -> str:
    if entry.fuel:
        return "combustion"
    if entry.gas == "CO2" and "CO2" in source.measured_gases:
        return "combustion" if source.protocol in _OF_COMBUSTION else "not_split"
    return "fixed_process" if entry.gas == "CO2" and source.protocol.startswith("QC") else "other"
