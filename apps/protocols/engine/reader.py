"""From the inputs as written to the inputs as meant, with every problem found on the way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

import msgspec

from apps.common.canonical import sha256
from apps.common.tabular.hours import on_plant_clock
from apps.common.tabular.limits import check_read_singly
from apps.common.tabular.tables.extract import Extract
from apps.common.tabular.tables.inquiry import quoted
from apps.common.tabular.tables.reference import read_reference
from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Day, Field, Number, resolve, wrong_type
from apps.protocols.engine.file_tables import reporting
from apps.protocols.engine.file_tables.by_column import read_by_column
from apps.protocols.engine.file_tables.opening import ExtractStore, open_table
from apps.protocols.engine.file_tables.writing import written_row
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Group, Inputs, Place, R, Rows, Table
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import unit_text
from apps.protocols.values import Value

# Gives the content of the file that a table names, or raises TextError.
FileOpener = Callable[[Mapping[str, Any]], bytes]

# If these already have errors, a long file's other rows would only repeat them.
_ROWS_TRIED_FIRST = 2000

REQUIRED = Text("A value is required.", "Une valeur est requise.")
NO_ROWS = Text("At least one row of {year} is required.", "Au moins une ligne de {year} est requise.")
EXPECTED = Text("The regulation asks for this information.", "Le règlement demande ce renseignement.")
UNKNOWN = Text("“{name}” is not a known input.", "« {name} » n’est pas une donnée connue.")
PERHAPS = Text("Did you mean “{name}”?", "Vouliez-vous dire « {name} » ?")
IGNORED = Text(
    "This value does not apply with the choices made, and was not used.",
    "Cette valeur ne s’applique pas aux choix faits et n’a pas été utilisée.",
)
IMPLAUSIBLE = Text(
    "{value} is outside the usual range, {low} to {high}. Check the value and its unit.",
    "{value} sort de la plage habituelle, de {low} à {high}. Vérifiez la valeur et son unité.",
)
AFTER_THE_YEAR = Text(
    "This date is after {year}, the report year. Check it.",
    "Cette date est postérieure à {year}, l’année de déclaration. Vérifiez-la.",
)
OTHER_YEARS = Text(
    "Rows left out because they are not of {year}: {count}.",
    "Lignes écartées parce qu’elles ne sont pas de {year} : {count}.",
)
REPEATED = Text("It repeats row {first}.", "Elle répète la ligne {first}.")
NO_FILES = Text(
    "A table cannot name a file here. Give its rows.",
    "Un tableau ne peut pas nommer un fichier ici. Donnez ses lignes.",
)


def is_blank(raw: Any) -> bool:
    return raw is None or (isinstance(raw, str) and not raw.strip())


class Reader:
    def __init__(
        self, findings: Findings, open_file: FileOpener | None = None, store: ExtractStore | None = None
    ) -> None:
        self.findings, self.open_file, self.store = findings, open_file, store

    def read(self, kind: type[R], raw: Any, outer: Scope, place: Place = Place()) -> R:  # noqa: B008
        """Values that could not be read are absent from the answer, and each has its error in the findings."""
        scope, lacking = self.read_values(kind, raw, outer, place)
        self.report_lacking(lacking, scope, place)
        return kind(scope, place)

    def read_values(self, kind: type[Inputs], raw: Any, outer: Scope, place: Place) -> tuple[Scope, list[Field[Any]]]:
        values: dict[str, Any] = {}
        scope, lacking = outer.within(values, kind.fields()), []
        if not isinstance(raw, Mapping):
            self.refuse(wrong_type(raw, Text("a set of named values", "un ensemble de valeurs nommées")).message, place)
            return scope, []
        self.report_unknown(kind, raw, place)
        for name, field in kind.fields().items():
            given = raw.get(name)
            values[name] = None
            try:
                if not field.applies(scope):
                    if isinstance(field, Number | Table) and not is_blank(given) and given != []:
                        self.findings.warning("input_ignored", IGNORED, place=place.of(field))
                    if isinstance(field, Table):
                        values[name] = Rows(field, scope, {}, [])
                elif isinstance(field, Table):
                    values[name] = self.read_table(field, given, scope)
                elif isinstance(field, Group):
                    values[name] = self.read(field.members, {} if given is None else given, scope, Place(field))
                elif is_blank(given):
                    values[name] = field.default_in(scope)
                    lacking += [field] if values[name] is None else []
                else:
                    values[name] = field.read(given, scope)
                    self.check_plausible(field, values[name], scope, place)
            except TextError as problem:
                self.refuse(problem.message, place.of(field))
        return scope, lacking

    def read_table(self, table: Table[R], raw: Any, scope: Scope) -> Rows[R]:
        if isinstance(raw, Mapping) and "file" in raw:
            return self.read_file(table, raw, scope)
        if raw is not None and not isinstance(raw, list):
            raise wrong_type(raw, Text("a list of rows", "une liste de lignes"))
        filled = [
            (number, written)
            for number, written in enumerate(raw or [], 1)
            if not (isinstance(written, Mapping) and all(map(is_blank, written.values())))
        ]
        kept = [(number, written) for number, written in filled if not self.is_of_another_year(table, written, scope)]
        rows = self.read_rows(table, kept, scope)
        if table.keeps_other_years:
            numbers = {*rows.numbers}
            rows.other_years = read_other_years(
                table, (row for row in filled if row[0] not in numbers), scope, _Faults()
            )
        return self.checked(rows, len(filled) - len(kept))

    def read_rows(self, table: Table[R], numbered: Iterable[tuple[int, Any]], scope: Scope) -> Rows[R]:
        columns: dict[str, Any] = {name: [] for name in table.row.fields()}
        numbers = []
        for number, written in numbered:
            row, lacking = self.read_values(table.row, written, scope, Place(table, number))
            if table.is_idle(row):
                lacking = [field for field in lacking if field.name == table.dated_by]
            self.report_lacking(lacking, row, Place(table, number))
            numbers.append(number)
            for name, column in columns.items():
                column.append(row.values.get(name))
        return Rows(table, scope, columns, numbers)

    def read_file(self, table: Table[R], raw: Mapping[str, Any], scope: Scope) -> Rows[R]:
        if self.open_file is None:
            raise TextError(NO_FILES)
        reference = read_reference(raw)
        content = self.open_file(msgspec.to_builtins(reference))
        found = open_table(content, reference, table, scope, self.store)
        shown = found.interpretation
        for question in shown.questions:
            self.findings.error("file_ambiguous", reporting.with_its_key(question), place=Place(table))
        if shown.questions:
            return Rows(table, scope, {}, [])
        unused = reporting.unused_titles(shown)
        lacks_a_column = any(not match.title and not match.completes_another for match in shown.inputs)
        if unused and lacks_a_column and not reference.columns:
            self.findings.warning(
                "columns_not_used", reporting.UNUSED.format(titles=quoted(unused)), place=Place(table)
            )
        rows = self.read_extracts(table, found.extracts, scope)
        # Whoever opened the file checked it against the hash that names it.
        rows.origin = reporting.origin_of(found, reference.file, reference.sha256 or sha256(content))
        return rows

    def read_extracts(self, table: Table[R], extracts: Sequence[Extract], scope: Scope) -> Rows[R]:
        rows = Rows.joined([self.read_extract(table, found, scope) for found in extracts])
        rows.titles = extracts[0].titles
        rows.units = {
            name: unit
            for name, unit in extracts[0].units.items()
            if all(found.units.get(name) == unit for found in extracts)
        }
        located = reporting.FindingsInFile(self.findings, extracts[0]) if len(extracts) == 1 else self.findings
        return Reader(located).checked(rows, sum(found.other_years for found in extracts))

    def read_extract(self, table: Table[R], found: Extract, scope: Scope) -> Rows[R]:
        reader, faults = Reader(reporting.FindingsInFile(self.findings, found)), _Faults()
        positions: Sequence[int] = range(len(found.numbers))
        others = [at for at, is_kept in enumerate(found.of_the_year or ()) if not is_kept]
        other_numbers = {found.numbers[at] for at in others}
        for (number, name), message in sorted(found.problems.items(), key=lambda problem: problem[0][0]):
            place = Place(table, number, table.row.fields()[name] if name else None)
            (faults if number in other_numbers else reader.findings).error("invalid_input", message, place=place)

        def written(positions: Sequence[int]) -> Iterable[tuple[int, Any]]:
            check_read_singly(len(positions))
            return ((found.numbers[at], written_row(found, table, at)) for at in positions)

        def read_until_wrong(positions: Sequence[int]) -> Rows[R]:
            first = reader.read_rows(table, written(positions[:_ROWS_TRIED_FIRST]), scope)
            if len(positions) <= _ROWS_TRIED_FIRST or self.findings.has_error:
                return first
            check_read_singly(len(positions))
            return Rows.joined([first, reader.read_rows(table, written(positions[_ROWS_TRIED_FIRST:]), scope)])

        if by_column := table.long and not others and read_by_column(found, table, scope):
            columns, doubtful = by_column
            positions = sorted(doubtful)
            again = read_until_wrong(positions)
            for name in columns if positions else ():
                mended = dict(zip(positions, again.column(name), strict=False))
                columns[name] = [mended.get(at, value) for at, value in enumerate(columns[name])]
            rows = Rows(table, scope, columns, found.numbers)
        else:
            rows = read_until_wrong([at for at in positions if found.numbers[at] not in other_numbers])
        if table.keeps_other_years:
            rows.other_years = read_other_years(table, written(others), scope, faults)
        return rows

    def is_of_another_year(self, table: Table[Any], written: Any, scope: Scope) -> bool:
        if not table.dated_by or table.monthly or not isinstance(written, Mapping):
            return False
        years = []
        for name in (table.dated_by, table.ended_by):
            if name and not is_blank(written.get(name)):
                try:
                    day = table.row.fields()[name].read(written[name], scope)
                except TextError:
                    return False
                # A period typed in one cell has its `end`.
                days = [on_plant_clock(day)] if isinstance(day, datetime) else [day, getattr(day, "end", day)]
                years += [each.year for each in days]
        return bool(years) and not min(years) <= scope.year <= max(years)

    def checked(self, rows: Rows[R], other_years: int) -> Rows[R]:
        table = rows.table
        if not (table.keeps_other_years and len(rows)):
            _warn_of_other_years(self.findings, rows, other_years)
        if not len(rows):
            self.report_lacking([table], rows.scope, Place())
        first_rows: dict[tuple[Any, ...], int] = {}
        for key, number in zip(zip(*map(rows.column, table.unique), strict=True), rows.numbers, strict=False):
            if key[0] is not None and first_rows.setdefault(key, number) != number:
                self.findings.error("duplicate_row", REPEATED.format(first=first_rows[key]), place=Place(table, number))
        return rows

    def report_lacking(self, lacking: list[Field[Any]], scope: Scope, place: Place) -> None:
        for field in lacking:
            if resolve(field.required, scope):
                message = NO_ROWS.format(year=scope.year) if isinstance(field, Table) else REQUIRED
                self.refuse(message, place.of(field))
            elif field.expected:
                # Once for a column, however many of its rows lack it.
                self.findings.warning("detail_missing", EXPECTED, field.expected, Place(place.field).of(field))

    def report_unknown(self, kind: type[Inputs], raw: Mapping[str, Any], place: Place) -> None:
        for name in sorted(raw.keys() - kind.fields().keys())[:10]:
            near = [PERHAPS.format(name=match) for match in get_close_matches(name[:60], kind.fields(), 1)]
            self.refuse(Text.join([UNKNOWN.format(name=name[:60]), *near], " "), place)

    def check_plausible(self, field: Field[Any], value: Any, scope: Scope, place: Place) -> None:
        if isinstance(field, Day) and field.by_year_end and value.year > scope.year:
            self.findings.warning("implausible_value", AFTER_THE_YEAR.format(year=scope.year), place=place.of(field))
        if not isinstance(field, Number):
            return
        other = value.unit if isinstance(value, Value) else ""
        usual = (field.plausible_in_other_units or {}).get(other) if other else resolve(field.plausible, scope)
        if usual and not usual[0] <= value <= usual[1]:
            unit = other or resolve(field.unit, scope)
            shown = Text.join([value, unit_text(unit)] if unit else [value], " ")
            message = IMPLAUSIBLE.format(value=shown, low=usual[0], high=usual[1])
            self.findings.warning("implausible_value", message, place=place.of(field))

    def refuse(self, message: Text, place: Place) -> None:
        self.findings.error("invalid_input", message, place=place)


class _Faults(Findings):
    def __init__(self) -> None:
        super().__init__()
        self.by_row: dict[int, list[tuple[Text, Place]]] = {}

    def error(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        if place and place.row:
            self.by_row.setdefault(place.row, []).append((message, place))


def read_other_years(table: Table[R], numbered: Iterable[tuple[int, Any]], scope: Scope, faults: _Faults) -> Rows[R]:
    rows = Reader(faults).read_rows(table, numbered, scope)
    rows.faults = faults.by_row
    return rows


def report_other_years(findings: Findings, rows: Rows[R], used: Iterable[Inputs] = ()) -> None:
    """The errors of the rows of other years that a method `used`, and a warning that counts the rest."""
    if rows.other_years is None:
        return
    numbers = {row.place.row or 0 for row in used} & {*rows.other_years.numbers}
    for number in sorted(numbers):
        for message, place in rows.other_years.faults.get(number, ()):
            findings.error("invalid_input", message, place=place)
    _warn_of_other_years(findings, rows, len(rows.other_years) - len(numbers))


def _warn_of_other_years(findings: Findings, rows: Rows[R], count: int) -> None:
    if count:
        message = OTHER_YEARS.format(year=rows.scope.year, count=Decimal(count))
        findings.warning("rows_of_other_years", message, place=Place(rows.table))
