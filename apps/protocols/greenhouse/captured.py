"""Gas captured, stored, eliminated, re-used or transferred: section 6.2 (5)."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine import (
    ZERO,
    Choice,
    Equation,
    Flag,
    Inputs,
    Interpretation,
    Number,
    Place,
    RowValues,
    Scope,
    Table,
    Text,
    Words,
    Workings,
    rows_of,
)
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Column, Grid, SourceResult
from apps.protocols.greenhouse.gases import SCHEDULE, gas_label
from apps.protocols.greenhouse.ledger import Removal
from apps.protocols.greenhouse.result import BIOMASS_CO2, FOSSIL_CO2, OFF_SITE, OPERATIONS

UPSTREAM = Equation(
    "",
    "6.2 (2), (5)",
    Text("CO₂ captured before a monitor, and not taken off", "CO₂ capté avant un appareil de mesure, non soustrait"),
    "C_m = sum(i, C_i)",
    interpretations=(
        Interpretation(
            "6.2 (2), (5)",
            Text(
                "CO₂ taken upstream of a monitor is not in the stack’s readings. It is reported, and is neither "
                "taken off them again nor added to them.",
                "Le CO₂ prélevé en amont d’un appareil de mesure n’est pas dans les mesures de la cheminée. Il est "
                "déclaré, sans en être soustrait de nouveau ni y être ajouté.",
            ),
        ),
    ),
)
MORE_THAN_EMITTED = Text(
    "{captured} t is more than the {emitted} t of {kind} that the sources give.",
    "{captured} t, c’est plus que les {emitted} t de {kind} que donnent les sources.",
)
# The product's own allowance, within which two amounts look like the same gas.
ALIKE = Decimal("0.005")
ENTERED_TWICE = Text(
    "{captured} t are entered as captured and {others} t under later operations, and both are counted. If it is the "
    "same gas, keep only the last thing done with it.",
    "{captured} t sont saisies comme captées et {others} t sous des opérations ultérieures, et les deux sont comptées. "
    "S’il s’agit du même gaz, ne gardez que sa dernière opération.",
)
BEFORE_OR_AFTER = Text(
    "Answer yes if the stack’s readings already leave this CO₂ out, and no otherwise.",
    "Répondez oui si les mesures de la cheminée excluent déjà ce CO₂, et non autrement.",
)
ENTER_ONCE = Text(
    "Enter each tonne once, under the last thing done with it: CO₂ captured and then stored is stored.",
    "Saisissez chaque tonne une seule fois, sous sa dernière opération : le CO₂ capté puis stocké est stocké.",
)
OFTEN_DEDUCTED = Text(
    "The sources’ figures often leave another gas out already: a landfill’s collected methane, N₂O destroyed before "
    "the stack, SF₆ that an inventory counts as shipped. Say so, and it is reported without being taken off again.",
    "Les résultats des sources excluent souvent déjà un autre gaz : méthane capté d’un lieu d’enfouissement, N₂O "
    "détruit avant la cheminée, SF₆ qu’un inventaire compte comme expédié. Indiquez-le : il sera déclaré sans être "
    "soustrait de nouveau.",
)
DEDUCTED_OR_NOT = Text(
    "Say whether the sources’ figures already leave this gas out, so that it is not taken off twice.",
    "Indiquez si les résultats des sources excluent déjà ce gaz, pour qu’il ne soit pas soustrait deux fois.",
)


def stack_key(source: Source | SourceResult) -> str:
    return source.id or source.name


def monitored_stacks(declaration: DeclarationFile, edition: Edition) -> dict[str, Any]:
    """For the outer scope of the sections: the sources whose CO₂ is measured in the flue."""

    def monitors_co2(source: Source) -> bool:
        method = method_in(edition, source.method)
        is_stack = method is not None and method.monitored and "includes_sources" in method.inputs.fields()
        return is_stack or source.inputs.get("basis") == "continuous_monitoring"

    return {"co2_stacks": {stack_key(s): Text.of(s.name) for s in declaration.sources if monitors_co2(s)}}


def _stacks(scope: Scope) -> Mapping[str, Text]:
    return scope["co2_stacks"] or {}


def npri_field(**options: Any) -> Words:
    help_text = Text(
        "If it has one. The ministry matches the two sides of a transfer by it.",
        "S’il en a un. Il sert au ministère à rapprocher les deux parties d’un transfert.",
    )
    return Words(Text("Its NPRI number", "Son numéro INRP"), help=help_text, **options)


def _is_matched_transfer(row: Scope) -> bool:
    return "operations_with_a_duty" in row.edition.rules and row["operation"] == "transferred"


def _gases(scope: Scope) -> Mapping[str, Text]:
    is_any = scope.edition.applies("capture_of_any_gas")
    return rows_of(SCHEDULE)(scope) if is_any else {"CO2": gas_label(scope.edition, "CO2")}


def _is_co2(row: Scope) -> bool:
    return row["gas"] in ("CO2", None)


class Operation(Inputs):
    operation = Choice(Text("Operation", "Opération"), OPERATIONS)
    gas = Choice(Text("Gas", "Gaz"), _gases, default="CO2")
    tonnes = Number(Text("Quantity", "Quantité"), "", "t", of=lambda row: row["gas"] or "", aliases=("CO2",))
    site = Words(Text("Site of the operation or transfer", "Lieu de l’opération ou du transfert"))
    contact = Words(Text("Its address and contact details", "Ses coordonnées"), expected="6.2 (5)").optional()
    npri_id = npri_field(when=_is_matched_transfer).optional()
    biomass = Flag(Text("From biomass", "Issu de la biomasse"), when=_is_co2)
    upstream_of_monitor = Flag(
        Text("Taken before a stack’s monitor", "Prélevé avant la mesure à la cheminée"),
        default=None,
        needed=True,
        when=lambda row: _is_co2(row) and bool(_stacks(row)),
    ).optional()
    stack = Choice(
        Text("Stack that it would have gone through", "Cheminée par laquelle il serait passé"),
        _stacks,
        needed=True,
        when=lambda row: bool(row["upstream_of_monitor"]) and len(_stacks(row)) > 1,
    ).optional()
    already_deducted = Flag(
        Text("Already left out of the sources’ figures", "Déjà exclu des résultats des sources"),
        default=None,
        needed=True,
        when=lambda row: not _is_co2(row),
    ).optional()
    source = Choice(
        Text("Source that counts it", "Source qui le compte"),
        lambda row: row["source_names"] or {},
        when=lambda row: not _is_co2(row) and not row["already_deducted"],
    ).optional()

    def kind(self) -> tuple[str, bool]:
        return self.gas, bool(self.scope["biomass"])

    def upstream_of(self) -> str | None:
        """The key of its stack, where that is known."""
        return self.stack or (next(iter(stacks)) if len(stacks := _stacks(self.scope)) == 1 else None)


def _how_to_enter(scope: Scope) -> Text:
    return Text.join([ENTER_ONCE, *[OFTEN_DEDUCTED] * scope.edition.applies("capture_of_any_gas")], " ")


class Captured(Inputs):
    captured = Table(
        Text("Gas captured or transferred", "Gaz capté ou transféré"),
        Operation,
        required=False,
        help=_how_to_enter,
    )


def with_its_gas(grid: Grid) -> Grid:
    """Release 1.0.0 showed this table with no column for the gas. A correction is compared with it by its words."""
    if grid.title is None or grid.title.en != "CO₂ captured or transferred" or not grid.rows:
        return grid
    fields, co2 = Operation.fields(), Text("Carbon dioxide (CO₂)", "Dioxyde de carbone (CO₂)")
    operation, _, *others = grid.columns
    columns = [operation, Column(fields["gas"].label), Column(fields["tonnes"].label, unit="t"), *others]
    return Grid(title=Captured.captured.label, columns=columns, rows=[[row[0], co2, *row[1:]] for row in grid.rows])


def read_captured(workings: Workings, sections: Captured) -> list[Operation]:
    """Nothing is taken off the figures until every row is sound."""
    if sections.scope["captured"] is None or any(
        found.field == "captured" and found.blocks for found in workings.all()
    ):
        return []
    rows = list(sections.captured)
    for row in rows:
        if row.gas != "CO2" and row.tonnes and row.already_deducted is None:
            workings.error("capture_point_unknown", DEDUCTED_OR_NOT, "6.2 (5)", row.at("already_deducted"))
        if row.gas == "CO2" and _stacks(row.scope) and row.tonnes and row.upstream_of_monitor is None:
            workings.error("capture_point_unknown", BEFORE_OR_AFTER, "6.2 (5)", row.at("upstream_of_monitor"))
    if upstream := [RowValues(row, C_i=row.tonnes) for row in rows if row.upstream_of_monitor]:
        workings.apply(UPSTREAM, i=upstream)
    counted = [row for row in rows if row.tonnes and not row.upstream_of_monitor]
    for kind in dict.fromkeys(row.kind() for row in counted):
        _check_entered_once(workings, [row for row in counted if row.kind() == kind])
    return rows


def _check_entered_once(workings: Workings, rows: list[Operation]) -> None:
    captured = sum((row.tonnes for row in rows if row.operation == "captured"), ZERO)
    later = [row.tonnes for row in rows if row.operation != "captured"]
    if captured and later:
        others = sum(later, ZERO)
        is_same = any(abs(tonnes - captured) <= captured * ALIKE for tonnes in (others, *later))
        message = ENTERED_TWICE.format(captured=captured, others=others)
        add = workings.breach if is_same else workings.warning
        add("possible_double_count", message, "6.2 (5)", Place(Captured.captured))


def within_emissions(workings: Workings, rows: list[Operation], sources: Sequence[SourceResult]) -> list[Operation]:
    """The rows of CO₂, or none if they take off more than the sources give."""
    on_site = [source for source in sources if source.category not in OFF_SITE]
    kinds = [
        (False, sum((source.gases.get("CO2", ZERO) for source in on_site), ZERO), FOSSIL_CO2),
        (True, sum((source.biomass_co2 for source in on_site), ZERO), BIOMASS_CO2),
    ]
    for biomass, emitted, kind in kinds:
        tonnes = sum((removal.tonnes for removal in removals_of(rows) if removal.biomass == biomass), ZERO)
        if tonnes > emitted:
            message = MORE_THAN_EMITTED.format(captured=tonnes, emitted=emitted, kind=kind)
            workings.error("captured_exceeds_emissions", message, "6.2 (5)", Place(Captured.captured))
            return []
    return rows


def removals_of(rows: Iterable[Operation]) -> list[Removal]:
    return [
        Removal.of_co2(row.operation, row.tonnes, biomass=row.biomass) for row in rows if not row.upstream_of_monitor
    ]


def by_operation(rows: Iterable[Operation]) -> dict[str, Decimal]:
    totals = dict.fromkeys(OPERATIONS, ZERO)
    for row in rows:
        totals[row.operation] += row.tonnes
    return {operation: tonnes for operation, tonnes in totals.items() if tonnes}
