"""Gases other than CO₂ that are captured or transferred. Each is taken off the sources that count it."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Text, Workings, bare
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.captured import Operation, stack_key
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.ledger import in_total, in_verification
from apps.protocols.greenhouse.result import OFF_SITE, CapturedGas, without_residue

WHICH_SOURCE = Text(
    "Say which source counts this gas: some of its sources count toward verification, and some do not.",
    "Indiquez quelle source compte ce gaz : certaines de ses sources comptent pour la vérification, d’autres non.",
)
MORE_THAN_COUNTED = Text(
    "{captured} t of {gas} are to be taken off {emitted} t. Check the quantity and its source, and whether the "
    "sources’ figures already leave it out.",
    "{captured} t de {gas} seraient soustraites de {emitted} t. Vérifiez la quantité et sa source, et si les "
    "résultats des sources l’excluent déjà.",
)


def settle_other_gases(
    workings: Workings, rows: Sequence[Operation], sources: Sequence[SourceResult]
) -> list[CapturedGas]:
    """Nothing of a gas is taken off while one of its rows is in doubt."""
    on_site = [source for source in sources if in_total(source, workings.edition) and source.category not in OFF_SITE]
    settled: list[CapturedGas] = []
    for gas in dict.fromkeys(row.gas for row in rows if row.tonnes):
        of_gas = [row for row in rows if row.gas == gas and row.tonnes]
        settled += _settle(workings, gas, of_gas, [source for source in on_site if source.gases.get(gas)])
    return settled


def _settle(workings: Workings, gas: str, rows: list[Operation], sources: list[SourceResult]) -> list[CapturedGas]:
    def is_verified(source: SourceResult) -> bool:
        return in_verification(source, workings.edition)

    def is_within(row: Operation, tonnes: Decimal, among: list[SourceResult]) -> bool:
        emitted = sum((source.gases[gas] for source in among), ZERO)
        if is_more := without_residue(tonnes - emitted) > 0:
            message = MORE_THAN_COUNTED.format(captured=tonnes, gas=gas_name(gas), emitted=round(emitted, 6))
            workings.error("captured_exceeds_emissions", message, "6.2 (5)", row.at("tonnes"))
        return not is_more

    settled: list[CapturedGas] = []
    by_source: dict[str | None, Decimal] = {}
    by_standing: dict[bool, Decimal] = {}
    for row in rows:
        if row.already_deducted is None:
            return []
        verified = False
        if not row.already_deducted:
            named = [source for source in sources if row.source in (None, stack_key(source))]
            if len({*map(is_verified, named)}) > 1:
                workings.error("capture_point_unknown", WHICH_SOURCE, "6.2 (5)", row.at("source"))
                return []
            verified = any(map(is_verified, named))
            by_source[row.source] = by_source.get(row.source, ZERO) + row.tonnes
            by_standing[verified] = by_standing.get(verified, ZERO) + row.tonnes
            alike = [source for source in sources if is_verified(source) == verified]
            if not (is_within(row, by_source[row.source], named) and is_within(row, by_standing[verified], alike)):
                return []
        settled.append(
            CapturedGas(
                operation=row.operation,
                gas=gas,
                tonnes=bare(row.tonnes),
                already_deducted=row.already_deducted,
                verified=verified,
            )
        )
    return settled
