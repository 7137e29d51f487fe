"""Every kind of filing, and what one filing comes to."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from msgspec import Struct

from apps.protocols.coal.filings import (
    deferral,
    emergency,
    endings,
    registration,
    substitution,
    temporary_exemption,
    twenty_four_months,
)
from apps.protocols.coal.filings.case import Case, Condition, Kind
from apps.protocols.coal.filings.register import Effects, Grant, Register
from apps.protocols.engine import Interpretation, Scope, Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.grids import as_entered
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.results import Finding, Grid, Item
from apps.protocols.engine.sources import guarded

_MODULES = (registration, substitution, deferral, endings, emergency, temporary_exemption, twenty_four_months)
KINDS: dict[str, Kind] = {kind.key: kind for module in _MODULES for kind in module.KINDS}
DOCUMENT_MISSING = Text("Attach this: {document}.", "Joignez ceci : {document}.")


class Examination(Struct, kw_only=True):
    entered: list[Item]
    tables: list[Grid]
    derived: list[Item]
    conditions: list[Condition]
    readings: list[Interpretation]
    findings: list[Finding]
    due_on: date | None

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.blocks]


def effects_of_grant(register: Register, grant: Grant) -> Effects:
    effects = KINDS[grant.kind].effects
    return effects(register, grant) if effects else []


def read_inputs(kind: str, values: Mapping[str, Any], edition: Edition, year: int) -> Any:
    """For a filing that was signed, and so has no error."""
    return Reader(Findings()).read(KINDS[kind].inputs, values, Scope(edition, year, {}))


def examine(case: Case, kind: Kind, values: Mapping[str, Any], attached: Collection[str]) -> Examination:
    """`attached` holds the keys of the documents that the filing has."""
    inputs = Reader(case).read(kind.inputs, values, Scope(case.edition, case.year, {}))
    if kind.check and not case.has_error:
        with guarded(case):
            kind.check(case, inputs)
    for document in kind.documents:
        if document.key not in attached and document.needed(inputs):
            case.error("document_missing", DOCUMENT_MISSING.format(document=document.label), kind.citation)
    entered, tables = as_entered(inputs)
    return Examination(
        entered=entered,
        tables=tables,
        derived=case.derived,
        conditions=case.conditions,
        readings=case.readings,
        findings=case.all(),
        due_on=case.due_on,
    )
