"""Whether an edition is fit to calculate with.

The code was written against the editions that ship, so they say which keys, units and kinds of value it can take.
"""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from apps.common.text import Text
from apps.protocols.editions.law_checks import law_problems, parameters_named
from apps.protocols.editions.shape import MISSING, UNKNOWN, Path, Problem
from apps.protocols.engine.base_law import base_table
from apps.protocols.engine.edition import Deadline, Edition, EditionTable, Parameter, Rule, TableColumn, TableRow
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.regimes import calculator_for

LAST_YEAR = 2200
COMMON_YEAR = 2001
LARGEST_PARAMETER = Decimal(10**9)
LARGEST_FIGURE = Decimal(10**6)
LONGEST_TEXT = 1000
MOST_ROWS = 1000
MOST_COLUMNS = 30
_KEY = "[A-Za-z0-9][A-Za-z0-9._-]{0,59}"
DATE_COLUMNS = ("year", "month", "day")
PARTS = ("parameters", "rules", "deadlines", "tables")

OTHER_REGIME = Text("It must stay “{regime}”.", "Il doit rester « {regime} ».")
NEEDED = Text(
    "The calculations need this, so it cannot be left out.", "Les calculs en ont besoin : on ne peut pas l’omettre."
)
TOO_LONG = Text("The text is longer than 1,000 characters.", "Le texte dépasse 1 000 caractères.")
TOO_MANY_ROWS = Text("A table has at most 1,000 rows.", "Un tableau compte au plus 1 000 lignes.")
RANGE = Text("Give a number from {low} to {high}.", "Donnez un nombre de {low} à {high}.")
WHOLE_RANGE = Text("Give a whole number from {low} to {high}.", "Donnez un nombre entier de {low} à {high}.")
ABOVE_ZERO = Text("Give a number above 0 and at most {high}.", "Donnez un nombre supérieur à 0 et d’au plus {high}.")
SAME_UNIT = Text("The equations take this figure in “{unit}”.", "Les équations prennent cette valeur en « {unit} ».")
UNCITED = Text(
    "Cite the text that makes this change. The citation cannot be blank, or the one for the former value.",
    "Citez le texte qui fait cette modification. La référence ne peut être ni vide ni celle de l’ancienne valeur.",
)
NO_SUCH_DAY = Text("This day does not exist in every year.", "Ce jour n’existe pas chaque année.")
NO_SUCH_DATE = Text(
    "These do not make a date from 1900 to 2200, other than 29 February.",
    "Ces valeurs ne forment pas une date de 1900 à 2200, autre que le 29 février.",
)
TRUE_OR_FALSE = Text("Give true or false.", "Donnez true ou false.")
LIST_OF = Text("Give a list, chosen among: {options}.", "Donnez une liste, à choisir parmi : {options}.")
LIST_OF_YEARS = Text("Give a list of years, each of four digits.", "Donnez une liste d’années de quatre chiffres.")
BAD_CODE = Text(
    "A code starts with a letter, and has at most 40 letters without accents, digits, dots or hyphens.",
    "Un code commence par une lettre et compte au plus 40 lettres sans accent, chiffres, points ou traits d’union.",
)
BAD_KEY = Text(
    "A key has at most 60 letters without accents, digits, dots, hyphens or underscores.",
    "Une clé compte au plus 60 lettres sans accent, chiffres, points, traits d’union ou de soulignement.",
)
TOO_MANY_COLUMNS = Text("A table has at most 30 columns.", "Un tableau compte au plus 30 colonnes.")
SAME_CODE = Text("Another row has this code.", "Une autre ligne a ce code.")
NO_FIGURE = Text("Give at least one figure.", "Donnez au moins une valeur.")
CO2_IS_ONE = Text(
    "The warming potential of CO₂ is 1 by definition.", "Le potentiel de réchauffement du CO₂ est de 1 par définition."
)

Problems = Iterator[Problem]


def check_edition(edition: Edition, base: Edition) -> list[Problem]:
    if edition.regime != base.regime:
        return [Problem(("regime",), OTHER_REGIME.format(regime=base.regime))]
    shipped = calculator_for(base.regime).editions.all()
    problems = [*_header(edition, shipped[0].first_year), *_missing(edition, base, shipped)]
    for part in PARTS:
        for key, item in getattr(edition, part).items():
            models = [getattr(other, part)[key] for other in shipped if key in getattr(other, part)]
            path, old = (part, key), getattr(base, part).get(key)
            if isinstance(item, EditionTable) and not models and (model := base_table(base.regime, key)):
                problems += _table(path, item, old or model, [model])
            elif isinstance(item, EditionTable) and not models:
                problems += _own_table(path, item, old)
            elif isinstance(item, Parameter) and not models and key in parameters_named(edition):
                problems += [*_text((*path, "label"), item.label), *_citation((*path, "citation"), item.citation, "")]
            elif not models:
                problems.append(Problem(path, UNKNOWN))
            elif isinstance(item, EditionTable):
                problems += _table(path, item, old, models)
            elif item != old:
                problems += _item(path, item, old, models)
    return problems + law_problems(edition, base)


def rule_options(regime: str, key: str) -> list[str] | None:
    """What a rule may list; None for a list of years."""
    shipped = calculator_for(regime).editions.all()
    return _options([edition.rules[key] for edition in shipped if key in edition.rules])


def shipped_rows(regime: str, table: str) -> set[str]:
    """The calculations may name these rows, so no edition removes them."""
    return {key for edition in calculator_for(regime).editions.all() for key in edition.rows(table)}


def _header(edition: Edition, earliest: int) -> Problems:
    yield from _text(("title",), edition.title)
    yield from _text(("reflects",), edition.reflects)
    years = [("first_year", edition.first_year, earliest)]
    years += [("last_year", edition.last_year, edition.first_year)] if edition.last_year is not None else []
    for name, year, low in [*years, *(("electable_years", year, earliest) for year in edition.electable_years)]:
        if not low <= year <= LAST_YEAR:
            yield Problem((name,), WHOLE_RANGE.format(low=low, high=LAST_YEAR))


def _missing(edition: Edition, base: Edition, shipped: list[Edition]) -> Problems:
    """All that `base` has of what ships is needed, and so is all that came with a rule which this edition turns on."""
    turned_on = [key for key, rule in edition.rules.items() if rule.value is True and not base.applies(key)]
    came_with = [other for key in turned_on for other in [other for other in shipped if other.applies(key)][:1]]
    needed = dict.fromkeys(
        (part, key) for other in [base, *came_with] for part in PARTS for key in getattr(other, part)
    )
    ships = {(part, key) for other in shipped for part in PARTS for key in getattr(other, part)}
    yield from (Problem(at, NEEDED) for at in needed if at in ships and at[1] not in getattr(edition, at[0]))


def _item(path: Path, item: Parameter | Rule | Deadline, old: Any, models: list[Any]) -> Problems:
    yield from _text((*path, "label"), item.label)
    figures = ("month", "day") if isinstance(item, Deadline) else ("value",)
    changed = old is not None and any(getattr(item, name) != getattr(old, name) for name in figures)
    yield from _citation((*path, "citation"), item.citation, old.citation if changed else "")
    if isinstance(item, Parameter):
        if item.unit != models[-1].unit:
            yield Problem((*path, "unit"), SAME_UNIT.format(unit=models[-1].unit))
        refusal = _out_of_range(path[-1], item.value, models[-1])
    elif isinstance(item, Deadline):
        refusal = None if _exists_every_year(item.month, item.day) else NO_SUCH_DAY
    else:
        refusal = _not_an_option(item, models)
    if refusal:
        yield Problem((*path, figures[-1]), refusal)


def _out_of_range(key: str, value: Decimal, model: Parameter) -> Text | None:
    """A count stays a count, a year a year and a share a share. What may be a divisor stays above zero."""
    usual = model.value
    is_duration = (model.unit or key).endswith(("days", "months", "years"))
    if usual == int(usual) and (is_duration or (not model.unit and usual > 1)):
        low, top = (1900, LAST_YEAR) if 1900 <= usual <= LAST_YEAR else (1, max(100, 10 * int(usual)))
        return None if value == int(value) and low <= value <= top else WHOLE_RANGE.format(low=low, high=top)
    high = Decimal(1) if not model.unit and usual < 1 else Decimal(100) if model.unit == "%" else LARGEST_PARAMETER
    if usual > 0:
        return None if 0 < value <= high else ABOVE_ZERO.format(high=high)
    return None if 0 <= value <= high else RANGE.format(low=0, high=high)


def _exists_every_year(month: int, day: int) -> bool:
    return 1 <= month <= 12 and 1 <= day <= monthrange(COMMON_YEAR, month)[1]


def _is_a_date(row: TableRow) -> bool:
    """Its day may come back each year, so 29 February will not do."""
    year, month, day = (row.values.get(column, Decimal(COMMON_YEAR)) for column in DATE_COLUMNS)
    whole = all(part == int(part) for part in (year, month, day))
    return whole and 1900 <= year <= LAST_YEAR and _exists_every_year(int(month), int(day))


def _options(models: list[Rule]) -> list[str] | None:
    listed = list(dict.fromkeys(word for rule in models if isinstance(rule.value, list) for word in rule.value))
    return None if listed and all(word.isdigit() for word in listed) else listed


def _not_an_option(rule: Rule, models: list[Rule]) -> Text | None:
    if isinstance(models[-1].value, bool):
        return None if isinstance(rule.value, bool) else TRUE_OR_FALSE
    options, words = _options(models), rule.value if isinstance(rule.value, list) else None
    if options is None:
        return None if words is not None and all(re.fullmatch("[0-9]{4}", word) for word in words) else LIST_OF_YEARS
    fits = words is not None and set(words) <= set(options) and len(set(words)) == len(words)
    return None if fits else LIST_OF.format(options=", ".join(options))


def _table(path: Path, table: EditionTable, old: EditionTable | None, models: list[EditionTable]) -> Problems:
    model, known = old or models[-1], {key: row for other in models for key, row in other.rows.items()}
    yield from _text((*path, "title"), table.title)
    yield from _citation((*path, "citation"), table.citation, "")
    for column in model.columns | table.columns:
        at = (*path, "columns", column)
        if column not in table.columns:
            yield Problem(at, NEEDED)
        elif column not in model.columns:
            yield from _column(at, table.columns[column])
        elif table.columns[column].unit != model.columns[column].unit:
            yield Problem((*at, "unit"), SAME_UNIT.format(unit=model.columns[column].unit))
    if len(table.rows) > MOST_ROWS:
        yield Problem((*path, "rows"), TOO_MANY_ROWS)
        return
    yield from (Problem((*path, "rows", key), NEEDED) for key in model.rows if key in known and key not in table.rows)
    # A new row needs the columns that no shipped row goes without.
    # Factors by quantity are only shown.
    always = [column for column in model.columns if known and all(column in row.values for row in known.values())]
    always = [column for column in always if not column.endswith("_by_quantity")]
    codes = [key.casefold() for key in table.rows]
    for key, row in table.rows.items():
        at, was = (*path, "rows", key), old.rows.get(key) if old else None
        if row == (was if old else known.get(key)):
            continue
        yield from _row(at, row, was, table, known.get(key), always)
        # A gas's code is set as mathematics, where an underscore has a meaning.
        letters = "A-Za-z0-9.-" if path[1] == SCHEDULE else "A-Za-z0-9._-"
        if key not in known and not re.fullmatch(f"[A-Za-z][{letters}]{{0,39}}", key):
            yield Problem(at, BAD_CODE)
        elif codes.count(key.casefold()) > 1:
            yield Problem(at, SAME_CODE)
    if path[1] == SCHEDULE and "CO2" in table.rows and table.rows["CO2"].values.get("gwp", 1) != 1:
        yield Problem((*path, "rows", "CO2", "values", "gwp"), CO2_IS_ONE)


def _own_table(path: Path, table: EditionTable, old: EditionTable | None) -> Problems:
    """One that no calculation in Python reads. Its own citation covers its rows, until a figure changes."""
    yield from _text((*path, "title"), table.title)
    yield from _citation((*path, "citation"), table.citation, "")
    if not re.fullmatch(_KEY, path[-1]):
        yield Problem(path, BAD_KEY)
    if len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
        yield (
            Problem((*path, "rows"), TOO_MANY_ROWS)
            if len(table.rows) > MOST_ROWS
            else Problem((*path, "columns"), TOO_MANY_COLUMNS)
        )
        return
    for column, heading in table.columns.items():
        yield from _column((*path, "columns", column), heading)
    codes = Counter(key.casefold() for key in table.rows)
    for key, row in table.rows.items():
        at, was = (*path, "rows", key), old.rows.get(key) if old and old.citation == table.citation else None
        yield from _text((*at, "label"), row.label)
        if not re.fullmatch(_KEY, key) or codes[key.casefold()] > 1:
            yield Problem(at, SAME_CODE if codes[key.casefold()] > 1 else BAD_KEY)
        for column in dict.fromkeys([*row.values, *row.units, *row.citations, *row.notes]):
            if column not in table.columns:
                yield Problem((*at, "values", column), UNKNOWN)
            elif was and column in row.values and row.values[column] != was.values.get(column):
                former = was.citations.get(column, "")
                yield from _citation((*at, "citations", column), row.citations.get(column, ""), former)


def _column(path: Path, column: TableColumn) -> Problems:
    yield from _text((*path, "label"), column.label)
    if not re.fullmatch(_KEY, path[-1]):
        yield Problem(path, BAD_KEY)


def _row(
    path: Path, row: TableRow, was: TableRow | None, table: EditionTable, model: TableRow | None, always: list[str]
) -> Problems:
    yield from _text((*path, "label"), row.label)
    needed = list(model.values) if model else always
    yield from (Problem((*path, "values", column), MISSING) for column in needed if column not in row.values)
    if table.columns.keys() == set(DATE_COLUMNS) and not _is_a_date(row):
        yield Problem((*path, "values", "day"), NO_SUCH_DATE)
    if table.columns and not row.values and not needed and not model:
        yield Problem((*path, "values"), NO_FIGURE)
    for column in dict.fromkeys([*row.values, *row.units, *row.citations, *row.notes]):
        if column not in table.columns:
            yield Problem((*path, "values", column), UNKNOWN)
            continue
        usual = table.columns[column].unit
        unit = model.units.get(column, usual) if model else usual
        # A new row of heat values has its own fuel's unit, which is checked with the fuel.
        is_of_a_fuel = model is None and (column == "heat_value" or column.endswith("_by_quantity"))
        if row.units.get(column, usual) != unit and not is_of_a_fuel:
            yield Problem((*path, "units", column), SAME_UNIT.format(unit=unit))
        if column in row.values and (was is None or row.values[column] != was.values.get(column)):
            if not 0 <= row.values[column] <= LARGEST_FIGURE:
                yield Problem((*path, "values", column), RANGE.format(low=0, high=LARGEST_FIGURE))
            former = was.citations.get(column, "") if was else ""
            yield from _citation((*path, "citations", column), row.citations.get(column, ""), former)


def _citation(path: Path, citation: str, former: str) -> Problems:
    if citation.strip() in ("", former):
        yield Problem(path, UNCITED)
    elif len(citation) > LONGEST_TEXT:
        yield Problem(path, TOO_LONG)


def _text(path: Path, text: Text) -> Problems:
    for language, words in (("fr", text.fr), ("en", text.en)):
        if not words.strip() or len(words) > LONGEST_TEXT:
            yield Problem((*path, language), TOO_LONG if words.strip() else MISSING)
