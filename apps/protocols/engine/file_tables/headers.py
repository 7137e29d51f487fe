"""Which input a header names, and in what unit."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from apps.common.folding import fold
from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Day, Field, Moment, Month, Number, Words, resolve
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import is_unit

_LONGEST_HEADER = 200
_WIDE_BRACKETS = str.maketrans("（）", "()")
# Best first: beside a "Date" column, a "Month" column is only a convenience.
_DATE_NAMES = (
    "date time", "datetime", "date and time", "date heure", "date et heure", "timestamp", "horodatage", "date",
    "day", "jour", "month", "mois", "period", "periode", "time", "heure",
)  # fmt: skip
_WORDS_OF_TIME = ("day", "jour", "hour", "heure", "hr", "min", "fraction")
HOUR_ENDINGS = ("hour ending", "he", "heure de fin", "heure finissant")

# Columns that complete another, and are no input themselves.
HOUR = Words(
    Text("Hour, if in its own column", "Heure, si elle a sa colonne"),
    name="hour",
    required=False,
    aliases=("heure", "time", "hr", "op hour", "hour beginning", "start time", "heure de début", *HOUR_ENDINGS),
)
MONTH = Words(
    Text("Month, if in its own column", "Mois, s’il a sa colonne"), name="month", required=False, aliases=("mois",)
)
YEAR = Words(
    Text("Year, if in its own column", "Année, si elle a sa colonne"),
    name="year",
    required=False,
    aliases=("année", "an"),
)
UNIT = Words(
    Text("Unit, if in its own column", "Unité, si elle a sa colonne"),
    name="unit_of_measure",
    required=False,
    aliases=("unit", "units", "unité", "unités", "uom", "unité de mesure"),
)


class RowProbe(dict[str, Any]):
    """Stands for a row's values, and notices whether a setting looks at them."""

    def __init__(self, table: Table[Any]) -> None:
        super().__init__(dict.fromkeys(table.row.fields()))
        self.consulted = False

    def __getitem__(self, name: str) -> None:
        self.consulted = True

    def get(self, name: str, default: Any = None) -> None:
        self.consulted = True


def columns_of(table: Table[Any], scope: Scope) -> dict[str, Field[Any]]:
    """The inputs that a file may hold, given the source's choices; then the columns that may complete them."""
    fields = {}
    for name, field in table.row.fields().items():
        probe = RowProbe(table)
        if field.applies(scope.within(probe)) or probe.consulted:
            fields[name] = field
    dated = fields.get(table.dated_by)
    extras = [HOUR] * isinstance(dated, Moment) + [MONTH] * isinstance(dated, Day | Moment) + [YEAR, UNIT]
    return fields | {extra.name: extra for extra in extras if extra.name not in table.row.fields()}


def is_needed(field: Field[Any], table: Table[Any], scope: Scope) -> bool:
    """Whether every row needs it, whatever else the row holds."""
    probe = RowProbe(table)
    row = scope.within(probe)
    return field.applies(row) and resolve(field.required, row) and field.default is None and not probe.consulted


def unit_fits(field: Number, unit: str, table: Table[Any], scope: Scope) -> Text | None:
    """Why a column cannot be in `unit`, where that is known before its rows are read."""
    probe = RowProbe(table)
    try:
        field.convert(field.minimum or 0, unit, scope.within(probe))  # type: ignore[arg-type]
    except TextError as refusal:
        return None if probe.consulted else refusal.message
    return None


def own_units(field: Number, table: Table[Any], scope: Scope) -> tuple[str, ...]:
    """The unit of a bare number, then the other kinds that the input takes. Empty where they depend on the row."""
    probe = RowProbe(table)
    units = resolve(field.unit, scope.within(probe)), *resolve(field.other_units, scope.within(probe))
    return () if probe.consulted else units


def names_of(field: Field[Any], dates_the_row: bool) -> dict[str, int]:
    """Each spelling with its rank. Two headers of the same rank need the filer to choose."""
    spellings = [field.name, field.label.en, field.label.fr, *field.aliases]
    names = dict.fromkeys(map(_squeezed, spellings), 0)
    if dates_the_row and not isinstance(field, Month):
        return names | {_squeezed(name): rank for rank, name in enumerate(_DATE_NAMES, 1)}
    return {_squeezed(name): 1 for name in _DATE_NAMES[:12] if dates_the_row} | names


@lru_cache(maxsize=4096)
def readings_of(header: str) -> tuple[tuple[str, str], ...]:
    """The ways to split a header into a name and a unit, the longest name first."""
    header = " ".join(header[:_LONGEST_HEADER].translate(_WIDE_BRACKETS).split()).rstrip("*: ")
    # Folding drops a final %, which is a unit and no punctuation.
    whole = [] if "%" in header else [(header, "")]
    return tuple((_squeezed(name), unit) for name, unit in [*whole, *_splits(header)])


def stated_unit(header: str) -> str:
    """The unit of a header that the filer matched by hand. What stands in brackets is taken for one."""
    units = [unit for _, unit in readings_of(header) if unit]
    # Elsewhere in the header, a lone letter or a word of time is more likely part of the name.
    inside = re.findall(r"[(\[]([^()\[\]]+)[)\]]", header) + [
        word
        for word in re.findall(r"(?:short|metric|us|imp) \w+|[\w/%]{2,}|%", header.replace("_", " "), re.IGNORECASE)
        if _squeezed(word) not in _WORDS_OF_TIME
    ]
    return next((unit for unit in [*reversed(units), *inside] if is_unit(unit)), units[0] if units else "")


def _splits(header: str) -> Iterator[tuple[str, str]]:
    if bracketed := re.fullmatch(r"(.*?) ?[(\[]([^()\[\]]*)[)\]]", header):
        yield bracketed[1], re.sub(r"^(?:en|in) ", "", bracketed[2].strip(), flags=re.IGNORECASE)
        return
    for gap in reversed([*re.finditer(r"[ _,:-]+(?:(?:en|in)[ _])?|(?=%)", header, re.IGNORECASE)]):
        unit = header[gap.end() :].replace("_", " ")
        if gap.start() and unit and is_unit(unit):
            yield header[: gap.start()], unit


def _squeezed(name: str) -> str:
    return fold(name).replace(" ", "")
