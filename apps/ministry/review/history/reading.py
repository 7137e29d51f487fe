"""A file with one row for each establishment, year and gas, read into totals. It touches no establishment."""

import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.common.folding import fold
from apps.common.tabular.cells import as_text, fault_of
from apps.common.tabular.numbers import Amount, read_numbers
from apps.common.tabular.reading import read_sheets
from apps.common.text import Text, TextError
from apps.facilities.models import Establishment, Region
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.report_years import first_year
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.gases import SCHEDULE

# The headings that each column may have, folded.
COLUMNS = {
    "external_id": ("ghgrp id", "id", "identifiant"),
    "name": ("facility name", "name", "nom"),
    "year": ("year", "annee"),
    "gas": ("gas type", "gas", "gaz"),
    "tonnes": ("quantity tonnes", "tonnes"),
    "co2e": ("quantity co2e tonnes", "co2e"),
    "npri_id": ("npri id", "inrp"),
    "naics_code": ("naics code", "scian"),
    "city": ("city", "municipalite"),
    "region": ("region",),
}
NEEDED = ("external_id", "name", "year", "gas", "tonnes")
DESCRIBED = ("name", "npri_id", "naics_code", "city", "region")
FAMILIES = ("HFC", "PFC")
BIOMASS = "CO2_biomass"
# Far above any establishment's, and within what the database holds once multiplied by a warming potential.
MOST_TONNES = 10**9
# The file is read in the web process.
MOST_ROWS, MOST_CELLS = 200_000, 2_000_000
TOO_MANY_ROWS = Text(
    "The file has more than 200,000 rows. Load it in parts.",
    "Le fichier compte plus de 200 000 lignes. Chargez-le en parties.",
)
REGIONS = {fold(name): value for value, label in Region.choices for name in (value, value.lstrip("0"), str(label))}


@dataclass(frozen=True)
class Problem:
    # None for the file as a whole.
    row: int | None
    message: str


@dataclass
class History:
    # By the file's identifier; a later year's description prevails.
    establishments: dict[str, dict[str, str]] = field(default_factory=dict)
    # By identifier and year, then by gas, family or `BIOMASS`.
    amounts: dict[tuple[str, int], dict[str, Decimal]] = field(default_factory=dict)
    rows: int = 0
    rows_too_early: int = 0
    problems: list[Problem] = field(default_factory=list)


def read_history(content: bytes, this_year: int) -> History:
    try:
        return _Reader(this_year).read(content)
    except TextError as problem:
        return History(problems=[Problem(None, str(problem.message))])
    except ValidationError as problem:
        return History(problems=[Problem(None, " ".join(problem.messages))])


class _Reader:
    def __init__(self, this_year: int) -> None:
        self.history, self.this_year, self.first_year = History(), this_year, first_year()
        self.headings: dict[str, str] = {}
        self.seen: dict[tuple[str, int, str], int] = {}
        self.described_in: dict[str, int] = {}
        self.gases_of, self.clean = cache(_gases_of), cache(self._clean)

    def read(self, content: bytes) -> History:
        sheet = next((sheet for sheet in read_sheets(content, most_cells=MOST_CELLS) if not sheet.hidden), None)
        rows = [(index + 1, row) for index, row in islice(sheet.filled_rows(), MOST_ROWS + 2)] if sheet else []
        if len(rows) > MOST_ROWS + 1:
            raise TextError(TOO_MANY_ROWS)
        if len(rows) < 2:
            raise ValidationError(_("The file has no row under its headings."))
        (_number, header), *rows = rows
        places = self._places(header)
        cells = {
            name: [row[places[name]] if name in places and places[name] < len(row) else "" for _number, row in rows]
            for name in COLUMNS
        }
        numeric = [cells["tonnes"], cells["co2e"]]
        tonnes, co2e = (read_numbers(cells[name], self.headings[name], file=numeric) for name in ("tonnes", "co2e"))
        for index, (number, row) in enumerate(rows):
            try:
                if "".join(row[len(header) :]).strip():
                    raise ValidationError(_("This row has more cells than there are headings."))
                values = {name: self._text(name, column[index]) for name, column in cells.items()}
                self._row(number, values, {"tonnes": tonnes[index], "co2e": co2e[index]})
            except ValidationError as problem:
                self.history.problems.append(Problem(number, " ".join(problem.messages)))
        self.history.rows = len(rows)
        return self.history

    def _places(self, header: list[str]) -> dict[str, int]:
        folded, places = [fold(heading) for heading in header], {}
        for name, headings in COLUMNS.items():
            self.headings[name] = headings[0].replace(" ", "_")
            if found := next((heading for heading in headings if heading in folded), None):
                places[name] = folded.index(found)
                self.headings[name] = header[places[name]].strip()
                if folded.count(found) > 1:
                    raise self._fault(name, _("Two columns have this heading."))
        if absent := [self.headings[name] for name in NEEDED if name not in places]:
            raise ValidationError(_("The first row lacks these headings: %(names)s.") % {"names": ", ".join(absent)})
        return places

    def _text(self, column: str, cell: str) -> str:
        if fault := fault_of(cell):
            raise self._fault(column, str(fault))
        return " ".join(as_text(cell).replace("\0", "").split())

    def _row(self, number: int, values: dict[str, str], amounts: dict[str, Amount]) -> None:
        # A row with no year and no figure only names an establishment.
        year = self._year(values["year"]) if any(values[name] for name in ("year", "gas", "tonnes", "co2e")) else None
        if year is not None and year < self.first_year:
            self.history.rows_too_early += 1
            return
        key, description = self.clean("external_id", values["external_id"]), {}
        for name in DESCRIBED:
            description[name] = self.clean(name, values[name])
        if year is not None:
            self._amount(number, key, year, values["gas"], amounts)
        given, known = {name: value for name, value in description.items() if value}, self.history.establishments
        is_latest = (year or self.this_year) >= self.described_in.get(key, 0)
        known[key] = known.get(key, {}) | given if is_latest else given | known[key]
        self.described_in[key] = max(year or self.this_year, self.described_in.get(key, 0))

    def _year(self, words: str) -> int:
        if not (words.isascii() and words.isdigit() and len(words) == 4):
            raise self._fault("year", _("Write the year in four digits."))
        if int(words) >= self.this_year:
            raise self._fault("year", _("The year %(year)s is not over.") % {"year": words})
        return int(words)

    def _amount(self, number: int, key: str, year: int, named: str, amounts: dict[str, Amount]) -> None:
        gas = self.gases_of(year).get(_gas_key(named))
        if gas is None:
            raise self._fault("gas", _("“%(gas)s” is not a gas of Schedule A.1.") % {"gas": named[:40]})
        column = "co2e" if gas in FAMILIES else "tonnes"
        amount = amounts[column]
        if not isinstance(amount, Decimal) or not 0 <= amount <= MOST_TONNES:
            raise self._fault(column, _("Give a number of tonnes, from zero to one billion, with no unit."))
        if (earlier := self.seen.setdefault((key, year, gas), number)) != number:
            raise ValidationError(_("Row %(row)s already gives this establishment, year and gas.") % {"row": earlier})
        self.history.amounts.setdefault((key, year), {})[gas] = amount

    def _clean(self, name: str, value: str) -> str:
        if not value and name in NEEDED:
            raise self._fault(name, _("The cell is empty."))
        if name == "region" and value:
            if fold(value) not in REGIONS:
                raise self._fault(name, _("Give the number or the name of an administrative region."))
            return REGIONS[fold(value)]
        try:
            return next(item for item in Establishment._meta.fields if item.name == name).clean(value, None)
        except ValidationError as problem:
            raise self._fault(name, " ".join(problem.messages)) from problem

    def _fault(self, column: str, message: str) -> ValidationError:
        return ValidationError(
            _("Column “%(column)s”: %(message)s") % {"column": self.headings[column], "message": message}
        )


def _gases_of(year: int) -> dict[str, str]:
    gases = [*governing_edition(GREENHOUSE_GASES, year).rows(SCHEDULE), *FAMILIES, BIOMASS]
    return {_gas_key(gas): gas for gas in gases} | {_gas_key("CO2 biomasse"): BIOMASS}


def _gas_key(name: str) -> str:
    return fold(unicodedata.normalize("NFKC", name)).replace(" ", "")
