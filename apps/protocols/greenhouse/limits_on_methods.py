"""The rows of the table of eligibility that depend on the whole declaration."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import replace

from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import ZERO, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.eligibility import CODE, filled, is_among
from apps.protocols.engine.law import START_UP_ABOVE_BIOMASS, Restriction
from apps.protocols.engine.registry import method_in, methods_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.sectors import sector_of


def settle_limits(
    workings: Workings,
    declaration: DeclarationFile,
    sources: Sequence[SourceResult],
    biomass_co2: Decimal,
    *,
    verified: bool,
) -> list[str]:
    """A row on what is not declared is one breach, of the declaration. Gives the methods that such rows call for."""
    start_up = sum((source.gases.get("CO2", ZERO) for source in sources if source.starts_biomass_unit), ZERO)
    lacking: list[Restriction] = []
    for source in sources:
        is_above = source.starts_biomass_unit and start_up > biomass_co2
        for limit in source.unsettled_limits:
            row = limit.row
            if row in lacking or START_UP_ABOVE_BIOMASS in (row.unless if is_above else row.when):
                continue
            if (row.barred_to == "verified" and not verified) or not _fits(row, declaration, workings.edition):
                continue
            message = filled(limit.finding.message, {"tonnes": round(start_up, 0), "biomass": round(biomass_co2, 0)})
            if row.unless_declared:
                lacking.append(row)
                workings.breach(CODE, message, row.citation)
            else:
                source.findings.append(replace(limit.finding, message=message))
        source.unsettled_limits = []
    return [pattern for row in lacking for pattern in row.unless_declared]


def _fits(row: Restriction, declaration: DeclarationFile, edition: Edition) -> bool:
    if row.sectors and sector_of(declaration) not in row.sectors:
        return False
    if not row.unless_declared:
        return True
    declared = filter(None, (method_in(edition, source.method) for source in declaration.sources))
    if any(is_among(key, row.unless_declared) for method in declared for key in method.keys_borrowed()):
        return False
    # Nobody can declare a method that the edition withdraws.
    return any(is_among(method.key, row.unless_declared) for method in methods_in(edition))
