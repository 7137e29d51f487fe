"""What a calculation gives. Every part is plain data, in both languages, so that a frozen version stands alone."""

from decimal import Decimal
from typing import Any, Literal, NamedTuple

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.law import Restriction
from apps.protocols.values import CALENDAR_YEAR, ZERO, Interpretation, bare

Severity = Literal["error", "breach", "warning"]
Cell = Decimal | Text | None

# The one warning that invites an explanation.
CHANGE_UNEXPLAINED = "change_unexplained"


class Shown(NamedTuple):
    cell: Cell
    unit: str


def as_shown(number: Decimal, unit: str) -> Shown:
    return Shown(Text.of(int(number)), "") if unit == CALENDAR_YEAR else Shown(bare(number), unit)


class Finding(Struct, kw_only=True):
    code: str
    severity: Severity
    message: Text
    citation: str = ""
    source: str | None = None
    source_id: str | None = None
    field: str | None = None
    row: int | None = None
    column: str | None = None
    justification: str = ""

    @property
    def takes_justification(self) -> bool:
        return self.severity == "breach" or self.code == CHANGE_UNEXPLAINED

    @property
    def blocks(self) -> bool:
        return self.severity == "error" or (self.severity == "breach" and not self.justification)


class Term(Struct, frozen=True):
    symbol: str
    label: Text
    value: Decimal
    unit: str = ""
    origin: Text | None = None

    @property
    def shown(self) -> Shown:
        return as_shown(self.value, self.unit)


class Column(Struct, frozen=True):
    label: Text
    symbol: str = ""
    unit: str = ""


class Grid(Struct, kw_only=True):
    """A table to show. A long one is summarized, and `summary` says how."""

    title: Text | None = None
    columns: list[Column]
    rows: list[list[Cell]]
    summary: Text | None = None


class Step(Struct, kw_only=True):
    equation: str
    citation: str
    title: Text
    formula: str
    terms: list[Term]
    result: Term
    grid: Grid | None = None
    notes: list[Interpretation] = []
    # The grid's rows are the answer, and `result` only counts them.
    is_listing: bool = False
    # The text that was evaluated, of which `formula` is the LaTeX. Release 1.0.0 recorded none.
    expression: str = ""
    # Where the formula adds up several tables, those after the first.
    other_grids: list[Grid] = []

    @property
    def grids(self) -> list[Grid]:
        return [self.grid, *self.other_grids] if self.grid else []


class Item(Struct):
    """One piece of information, entered or derived. Those that name a `row`, such as a month, are shown as a table."""

    label: Text
    value: Cell
    unit: str = ""
    citation: str = ""
    row: Text | None = None


class Account(Struct, kw_only=True):
    gases: dict[str, Decimal] = {}
    biomass_co2: Decimal = ZERO


class FuelUse(Account, kw_only=True):
    """A line of QC.1.2: what was burnt of one fuel, and what it gave."""

    fuel: str
    label: Text
    quantity: Decimal | None
    unit: str
    # Counted as fossil for want of an analysis, as waste is.
    may_hold_biomass: bool = False


class Series(Struct, kw_only=True):
    """A year of readings by day, for a chart. A day with no reading is None."""

    label: Text
    unit: str
    days: list[Decimal | None]
    idle_days: list[int] = []
    gap_days: list[int] = []


class Proposal(Struct, kw_only=True):
    """Rows to add to a table, or inputs to set, that would settle a finding. Only the filer can say that they are true.

    `code` is the finding's. `answer` tells apart the proposals that share a code.
    """

    code: str
    label: Text
    table: str = ""
    rows: list[dict[str, str]] = []
    inputs: dict[str, str] = {}
    answer: str = ""

    @property
    def key(self) -> str:
        return f"{self.code}:{self.answer}" if self.answer else self.code

    def applied_to(self, inputs: dict[str, Any]) -> dict[str, Any]:
        """`table` must be a list of rows there, or absent."""
        added = {self.table: [*(inputs.get(self.table) or []), *self.rows]} if self.table else {}
        return inputs | self.inputs | added


class ListedFuel(Struct, kw_only=True):
    """The CO₂ that a fuel listed at a stack should give there. A `ceiling` comes from a richer fuel's factor.

    `working` holds its steps and findings, which join the stack's only if that CO₂ is subtracted from the readings.
    """

    working: "SourceResult"
    ceiling: bool = False


class Flue(Struct, kw_only=True):
    """What a stack says goes through it. `fuels` follows the order of the source's own."""

    fuels: list[ListedFuel] = []
    fraction_is_measured: bool = False
    has_process: bool = False
    process_co2: Decimal | None = None
    includes_sources: bool | None = None


class UnsettledLimit(Struct, frozen=True):
    """A row of the table of eligibility that fits a source, if the rest of the declaration is as the row says."""

    row: Restriction
    finding: Finding


class SourceResult(Account, kw_only=True):
    id: str = ""
    name: str = ""
    installation: str = ""
    method: str
    title: Text
    protocol: str = ""
    citation: str = ""
    calculated: bool = False
    memo_co2: Decimal = ZERO
    co2e: Decimal = ZERO
    not_calculated: list[str] = []
    # What the rules for totals need to know.
    category: str = ""
    minor: bool = False
    measured_gases: list[str] = []
    distributed_litres: Decimal = ZERO
    substituted_share: Decimal = ZERO
    # Its fossil CO₂, where a stack counts that figure in place of a measured one.
    subtracted_co2: Decimal = ZERO
    # A stack's biomass by difference, beyond what its biomass fuels explain.
    unexplained_biomass_co2: Decimal = ZERO
    # It has a simpler method for only starting a unit that burns biomass.
    starts_biomass_unit: bool = False
    # What is shown.
    entered: list[Item] = []
    tables: list[Grid] = []
    reported: list[Item] = []
    fuels: list[FuelUse] = []
    factors: list[Term] = []
    series: list[Series] = []
    proposals: list[Proposal] = []
    reconciliation: Grid | None = None
    trace: list[Step] = []
    findings: list[Finding] = []
    # A source is calculated before anyone knows whether section 6.6 applies; the totals then settle these.
    findings_if_verified: list[Finding] = []
    equations_if_verified: dict[str, tuple[str, str]] = {}
    figures_if_verified: "SourceResult | None" = None
    unsettled_limits: list[UnsettledLimit] = []
    # Nor does a stack know the sources that it measures.
    flue: Flue | None = None


class Result(Struct, kw_only=True):
    """What every regime gives. Each adds its own figures."""

    regime: str
    report_year: int
    edition: str
    sources: list[SourceResult]
    findings: list[Finding]
    can_submit: bool = False
    entered: list[Item] = []
    tables: list[Grid] = []
    trace: list[Step] = []

    def headline(self) -> list[Item]:
        """The figures that a reader wants first, the main one first."""
        raise NotImplementedError

    def figures(self) -> list[Item]:
        """All that a recomputation must give again, besides each source's tonnes."""
        return self.headline()
