"""What an edition holds besides figures: fuels, formulas, methods and who may use them. See docs/methods.md."""

from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.values import Interpretation

State = Literal["solid", "liquid", "gas"]
# A table's key and a row's.
RowAddress = tuple[str, str]
InputType = Literal[
    "number", "share", "choice", "flag", "words", "day", "moment", "month", "year", "table", "group",
    "gas", "fuel", "protocol", "category",
]  # fmt: skip

FUEL_UNITS: dict[State, str] = {"solid": "t", "liquid": "kL", "gas": "m³"}
COAL_GASES_TABLE = "1-8"
START_UP_ABOVE_BIOMASS = "start_up_above_biomass"


class _Written(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class FuelSpec(_Written, frozen=True, kw_only=True):
    """`{use}` in a row stands for the use. The filer gives an `unlisted` fuel its name."""

    label: Text
    state: State
    heat_value: RowAddress | None = None
    co2: RowAddress | None = None
    other_gases: RowAddress | None = None
    in_table_1_2: bool = False
    biomass: bool = False
    waste_derived: bool = False
    unlisted: bool = False
    citation: str = ""

    def traits(self) -> set[str]:
        holds = {
            self.state: True,
            "biomass": self.biomass,
            "waste_derived": self.waste_derived,
            "coal": self.other_gases is not None and self.other_gases[0] == COAL_GASES_TABLE,
            "in_table_1_2": self.in_table_1_2 or any(at and at[0] == "1-2" for at in (self.heat_value, self.co2)),
        }
        return {trait for trait in holds if holds[trait]}


class Amendment(_Written, frozen=True, kw_only=True):
    """A new formula for a numbered equation, in that equation's own symbols."""

    formula: str
    citation: str


class Restriction(_Written, frozen=True, kw_only=True):
    """A row of the table of eligibility. Rows are tried by `rank`, for each fuel that a source burns.

    A row fits if the method or one that it borrows is among `methods`, the fuel among `fuels` (both are patterns), all
    the circumstances of `when` hold and none of `unless`. `heat_value_outside` names the parameters `…_low` and
    `…_high`. Every fitting row that bars `everyone` is a breach. The first other one ends the search.

    A row may also depend on the rest of the declaration: on its `sectors`, on its having no source whose method is
    among `unless_declared`, or on `START_UP_ABOVE_BIOMASS`. It is then settled with the totals, and ends no search.
    """

    rank: int
    methods: list[str]
    fuels: list[str] = []
    except_fuels: list[str] = []
    when: list[str] = []
    unless: list[str] = []
    heat_value_outside: str = ""
    sectors: list[str] = []
    unless_declared: list[str] = []
    barred_to: Literal["everyone", "verified", "nobody"]
    citation: str
    message: Text
    field: str = ""

    @property
    def depends_on_declaration(self) -> bool:
        return bool(self.sectors or self.unless_declared) or START_UP_ABOVE_BIOMASS in (*self.when, *self.unless)


class InputSpec(_Written, frozen=True, kw_only=True):
    """Most keys are those of the engine's fields. `when`, `required_when` and `otherwise` are formulas."""

    name: str
    type: InputType
    label: Text
    help: Text | None = None
    section: Text | None = None
    symbol: str = ""
    default: str | bool | None = None
    optional: bool = False
    required_when: str = ""
    when: str = ""
    expected: str = ""
    needed: bool = False
    aliases: list[str] = []
    citation: str = ""

    unit: str = ""
    otherwise: str = ""
    with_source: bool = False
    minimum: Decimal | None = None
    maximum: str = ""
    percent: bool = False
    signed: bool = False
    positive: bool = False
    whole: bool = False
    plausible: tuple[Decimal, Decimal] | None = None
    factor: bool = False
    of: str = ""
    per: str = ""
    by: Literal["", "mass", "volume"] = ""
    moisture: Literal["", "wet", "dry"] = ""
    gas_temperature: Decimal | None = None
    sampled: str = ""
    quantities: list[str] = []

    options: dict[str, Text] = {}
    table: str = ""
    tables: list[str] = []
    only: list[str] = []
    without: list[str] = []
    quantity: str = ""
    long: bool = False
    by_year_end: bool = False

    inputs: list["InputSpec"] = []
    dated_by: str = ""
    unique: list[str] = []
    idle_if_zero: list[str] = []
    whole_year: bool | None = None


class FactorSpec(_Written, frozen=True, kw_only=True):
    """A `value`, a `parameter`, or a table's figure, whose row and column may each be that of a choice."""

    label: Text | None = None
    value: Decimal | None = None
    unit: str = ""
    citation: str = ""
    parameter: str = ""
    table: str = ""
    row: str = ""
    row_of: str = ""
    column: str = ""
    column_of: str = ""
    missing: Text | None = None


class StepSpec(_Written, frozen=True, kw_only=True):
    equation: str = ""
    label: Text | None = None
    symbol: str
    unit: str = ""
    formula: str
    citation: str = ""
    notes: list[Interpretation] = []
    when: str = ""
    for_each: str = ""
    additive: bool = True
    where: dict[str, str] = {}
    negative_rows: bool = False
    negative_share: bool = False
    emits: str = ""
    biomass: str | bool = False
    process: bool = False
    measured: bool = False


class CheckSpec(_Written, frozen=True, kw_only=True):
    when: str
    severity: Literal["error", "breach", "warning"]
    code: str
    message: Text
    citation: str = ""
    field: str = ""
    for_each: str = ""
    if_verified: bool = False


class ReportedSpec(_Written, frozen=True, kw_only=True):
    citation: str
    formula: str
    label: Text | None = None
    unit: str = ""
    when: str = ""
    for_each: str = ""


class Example(_Written, frozen=True, kw_only=True):
    about: Text | None = None
    report_year: int | None = None
    inputs: dict[str, Any] = {}
    gases: dict[str, Decimal] = {}
    biomass_co2: Decimal | None = None
    memo_co2: Decimal | None = None
    findings: list[str] = []
    no_findings: list[str] = []


class MethodSpec(_Written, frozen=True, kw_only=True):
    """`inputs` is a list, since a frozen version sorts the keys of a mapping and their order counts."""

    protocol: str
    protocol_title: Text | None = None
    title: Text
    summary: Text | None = None
    citation: str
    notice: Text | None = None
    notes: list[Interpretation] = []
    category: str | None = None
    sectors: dict[str, Literal["usual", "possible"]] = {}
    requires_rule: str = ""
    needs_document: bool = False
    checks_scale: bool = True
    minor_when: str = ""
    not_calculated: list[str] = []
    stack: bool = False
    monitored: bool = False
    copied_from: str = ""
    borrows: str = ""
    items: dict[str, str] = {}
    inputs: list[InputSpec] = []
    factors: dict[str, FactorSpec] = {}
    steps: list[StepSpec] = []
    checks: list[CheckSpec] = []
    reported: list[ReportedSpec] = []
    examples: list[Example] = []
