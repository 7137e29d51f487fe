"""What a caller wants of a file. The reader knows nothing else of methods."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, Protocol

from apps.common.text import Text

Kind = Literal["number", "month", "day", "moment", "words"]


class Misfit(NamedTuple):
    """Why a column cannot be in some unit. `meanings` are the units that an ambiguous one may stand for."""

    why: Text
    meanings: Mapping[str, Text]


class UnitWords(Protocol):
    def is_unit(self, words: str) -> bool: ...

    def multiplier(self, words: str) -> int | None:
        """1000 for `x1000` or `en milliers`."""

    def factor(self, unit: str, target: str) -> Decimal | None:
        """None where one cannot be converted to the other."""

    def split_rate(self, unit: str) -> tuple[str, str]:
        """A rate's amount and its period: min, h, d, week, month, quarter, year or period. Any other has no period."""

    def label(self, unit: str) -> Text: ...


@dataclass(kw_only=True)
class WantedColumn:
    """`units` has the unit of a bare number, then those of the other kinds taken; none if they depend on the row.

    A column `adds_up` if it holds amounts, rather than rates, shares or analyses. An `indicative` one changes no
    figure: the header with its earliest alias is taken, and nothing is asked. `options` are a choice's values.
    """

    name: str
    label: Text
    kind: Kind = "words"
    aliases: tuple[str, ...] = ()
    needed: bool = False
    units: tuple[str, ...] = ()
    adds_up: bool = False
    may_be_negative: bool = False
    indicative: bool = False
    options: Mapping[str, Text] = field(default_factory=dict)
    completes_another: bool = False
    misfit: Callable[[str], Misfit | None] = field(default=lambda unit: None, repr=False)
    # What a unit is multiplied by, and the unit that this gives.
    convert: Callable[[str], tuple[Decimal, str] | None] = field(default=lambda unit: None, repr=False)
    understands: Callable[[str], bool] = field(default=lambda word: True, repr=False)

    def takes(self, unit: str) -> bool:
        """At once, or after the filer has said which of its meanings is meant."""
        misfit = self.misfit(unit)
        return misfit is None or bool(misfit.meanings)


HOUR = WantedColumn(
    name="hour",
    label=Text("Hour, if in its own column", "Heure, si elle a sa colonne"),
    aliases=("heure", "time", "hr", "op hour", "hour beginning", "start time", "heure de début", "hour ending", "he",
             "heure de fin", "heure finissant", "end time"),
    completes_another=True,
)  # fmt: skip
MINUTE = WantedColumn(
    name="minute", label=Text("Minute, if in its own column", "Minute, si elle a sa colonne"), completes_another=True
)
MONTH = WantedColumn(
    name="month",
    label=Text("Month, if in its own column", "Mois, s’il a sa colonne"),
    aliases=("mois",),
    completes_another=True,
)
YEAR = WantedColumn(
    name="year",
    label=Text("Year, if in its own column", "Année, si elle a sa colonne"),
    aliases=("année", "an", "yr", "année civile", "calendar year"),
    completes_another=True,
)
UNIT = WantedColumn(
    name="unit_of_measure",
    label=Text("Unit, if in its own column", "Unité, si elle a sa colonne"),
    aliases=("unit", "units", "unité", "unités", "uom", "udm", "unité de mesure"),
    completes_another=True,
)


@dataclass(kw_only=True)
class WantedTable:
    """`dated_by` and `ended_by` name the columns of a row's first and last day, and `part` that of its stack or meter.

    The file must have at least `one_of` those columns. `fuel` is the one that all the rows must be about.
    """

    inputs: dict[str, WantedColumn]
    year: int
    units: UnitWords = field(repr=False)
    dated_by: str = ""
    ended_by: str = ""
    part: str = ""
    keeps_other_years: bool = False
    one_of: tuple[str, ...] = ()
    fuel: Text | None = None

    def __post_init__(self) -> None:
        dated = self.inputs[self.dated_by].kind if self.dated_by in self.inputs else ""
        extras = [HOUR, MINUTE] * (dated == "moment") + [MONTH] * (dated in ("day", "moment")) + [YEAR, UNIT]
        self.columns = self.inputs | {extra.name: extra for extra in extras if extra.name not in self.inputs}
        self.is_timed = dated == "moment"
        self.numbers = [name for name, column in self.inputs.items() if column.kind == "number"]
