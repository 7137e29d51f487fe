"""The mistakes in a method's inputs."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.common.text import Text, TextError
from apps.protocols.data_methods.checking_formulas import FormulaChecks
from apps.protocols.data_methods.inputs import FUEL_UNIT, HOURS_IN_YEAR, PLAIN_NUMBER, MethodInputs
from apps.protocols.data_methods.options import every_option, options_of, tables_of
from apps.protocols.data_methods.symbols import CHOICES, DATES, NUMBERS, TOP
from apps.protocols.data_methods.tables import IDLE_PERIODS, Layout
from apps.protocols.data_methods.values import source_name
from apps.protocols.engine import Number, Scope
from apps.protocols.engine.inputs import is_reserved
from apps.protocols.engine.law import InputSpec, MethodSpec
from apps.protocols.engine.problems import MISSING, Path, Problem, not_among
from apps.protocols.methods.shared.sampling import EACH_DELIVERY, FREQUENCIES

_OF_ALL = "name type label help section symbol optional required_when when expected needed aliases citation default"
_OF_NUMBERS = (
    "unit otherwise with_source minimum maximum signed positive whole plausible factor of per by moisture "
    "gas_temperature sampled quantities"
)
_KEYS = {
    "number": _OF_NUMBERS,
    "share": f"{_OF_NUMBERS} percent",
    "choice": "options table tables only without",
    "gas": "only without",
    "fuel": "only without quantity",
    "category": "only without",
    "protocol": "options",
    "words": "long",
    "day": "by_year_end",
    "table": "inputs dated_by unique idle_if_zero quantities long whole_year",
    "group": "inputs",
}

BAD_NAME = Text(
    "A name starts with a letter, and has at most 40 letters without accents, digits or underscores.",
    "Un nom commence par une lettre et compte au plus 40 lettres sans accent, chiffres ou traits de soulignement.",
)
NAME_TAKEN = Text(
    "The name “{name}” is already in use. Choose another.", "Le nom « {name} » est déjà pris. Choisissez-en un autre."
)
NOT_FOR_TYPE = Text(
    "This does not apply to an input of type “{type}”.", "Cela ne s’applique pas à une donnée de type « {type} »."
)
NOT_NESTED = Text(
    "An input of this type cannot stand inside a table or a group.",
    "Une donnée de ce type ne peut pas figurer dans un tableau ou un groupe.",
)
NAMED_FUEL = Text("An input of type “fuel” is named “fuel”.", "Une donnée de type « fuel » se nomme « fuel ».")
NO_FUEL = Text(
    "This unit needs an earlier input of type “fuel”.", "Cette unité exige une donnée précédente de type « fuel »."
)
ONE_SOURCE = Text(
    "Give either options or a table, with at least one choice.",
    "Donnez soit des options, soit un tableau, avec au moins un choix.",
)
BAD_RANGE = Text("The least value is above the greatest.", "La plus petite valeur dépasse la plus grande.")
BAD_MAXIMUM = Text(
    "Give a number, “hours_in_year”, or the name of an earlier number.",
    "Donnez un nombre, « hours_in_year » ou le nom d’un nombre précédent.",
)
SHARE_IN_PERCENT = Text(
    "A share is a fraction from 0 to 1. If its symbol stands for a percentage, give it a symbol, set “percent” and "
    "leave out the unit.",
    "Une part est une fraction de 0 à 1. Si son symbole désigne un pourcentage, donnez-lui un symbole, activez "
    "« percent » et omettez l’unité.",
)
MONTH_FIRST = Text(
    "In a monthly table, the month comes first here.", "Dans un tableau mensuel, le mois vient ici en premier."
)
NOT_DATED = Text("This needs a table dated by a month or a day.", "Cela exige un tableau daté par un mois ou un jour.")
NO_QUANTITY = Text(
    "Name the columns of quantities that call for the analyses.",
    "Nommez les colonnes de quantités qui exigent les analyses.",
)


def input_problems(
    checks: FormulaChecks, items: Sequence[InputSpec], path: Path, level: str, taken: list[str]
) -> Iterator[Problem]:
    """`taken` are the names that the level already has."""
    for item in items:
        at = (*path, "inputs", item.name)
        yield from _name(item, at, level, taken)
        allowed = f"{_OF_ALL} {_KEYS.get(item.type, '')}".split()
        blank = InputSpec(name=item.name, type=item.type, label=item.label)
        for key in item.__struct_fields__:
            if getattr(item, key) != getattr(blank, key) and (key not in allowed or (key == "default" and item.inputs)):
                yield Problem((*at, key), NOT_FOR_TYPE.format(type=item.type))
        rank = checks.symbols.ranks[level, item.name]
        for key in ("when", "required_when", "otherwise"):
            if formula := getattr(item, key):
                yield from checks.problems((*at, key), formula, level, rank, sums=False)
        if item.type in NUMBERS:
            yield from _number(checks, item, at, level)
        elif item.type in CHOICES:
            yield from _choice(checks, item, at, level)
        elif item.type in ("table", "group") and level == TOP:
            yield from [] if item.inputs else [Problem((*at, "inputs"), MISSING)]
            yield from input_problems(checks, item.inputs, at, item.name, [])
            yield from _table(item, at) if item.type == "table" else ()
        is_in_group = level != TOP and level not in checks.symbols.tables
        if (level != TOP and item.type in ("table", "group", "protocol", "category")) or (
            is_in_group and item.type == "fuel"
        ):
            yield Problem((*at, "type"), NOT_NESTED)


def default_problems(checks: FormulaChecks, method: MethodSpec, path: Path) -> Iterator[Problem]:
    """For inputs with no other mistake: each default is read as a filer's value would be."""
    fields, scope = MethodInputs(method, checks.symbols).fields, Scope(checks.edition, checks.edition.first_year, {})
    levels = [
        (TOP, path, method.inputs),
        *((each.name, (*path, "inputs", each.name), each.inputs) for each in method.inputs),
    ]
    for level, at, items in levels:
        for item in (item for item in items if item.default is not None):
            field = fields[level][item.name]
            try:
                default = field.default_in(scope)
                if isinstance(field, Number) and isinstance(default, Decimal):
                    field.check_range(default, scope)
                else:
                    field.read(item.default, scope)
            except TextError as refusal:
                yield Problem((*at, "inputs", item.name, "default"), refusal.message)


def _name(item: InputSpec, at: Path, level: str, taken: list[str]) -> Iterator[Problem]:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", item.name):
        yield Problem(at, BAD_NAME)
    if item.type == "fuel" and item.name != "fuel":
        yield Problem(at, NAMED_FUEL)
    names = [item.name, *[source_name(item)] * item.with_source, *["fuel_name", "use"] * (item.type == "fuel")]
    names += [IDLE_PERIODS] * (item.type == "table" and Layout(item).is_daily)
    for name in names:
        if name in taken or (name == "file" and level == TOP) or (item.type in NUMBERS and is_reserved(name)):
            yield Problem(at, NAME_TAKEN.format(name=name))
    taken += names


def _number(checks: FormulaChecks, item: InputSpec, at: Path, level: str) -> Iterator[Problem]:
    if PLAIN_NUMBER.fullmatch(item.maximum):
        if not item.signed and (item.minimum or 0) > Decimal(item.maximum):
            yield Problem((*at, "maximum"), BAD_RANGE)
    elif item.maximum not in ("", HOURS_IN_YEAR):
        bound = checks.symbols.input(item.maximum, [level])
        is_a_number = bound and isinstance(bound.spec, InputSpec) and bound.spec.type in NUMBERS and not bound.group
        if not (bound and is_a_number and bound.rank < checks.symbols.ranks[level, item.name]):
            yield Problem((*at, "maximum"), BAD_MAXIMUM)
    if item.plausible and item.plausible[0] > item.plausible[1]:
        yield Problem((*at, "plausible"), BAD_RANGE)
    if item.type == "share" and (item.unit == "%" or (item.percent and not item.symbol)):
        yield Problem((*at, "unit" if item.unit else "percent"), SHARE_IN_PERCENT)
    if item.sampled:
        yield from not_among((*at, "sampled"), item.sampled, [*FREQUENCIES, EACH_DELIVERY])
    fuel = checks.symbols.input("fuel", [level])
    has_fuel = fuel and isinstance(fuel.spec, InputSpec) and fuel.spec.type == "fuel"
    if FUEL_UNIT in item.unit and not (fuel and has_fuel and fuel.rank < checks.symbols.ranks[level, item.name]):
        yield Problem((*at, "unit"), NO_FUEL)


def _choice(checks: FormulaChecks, item: InputSpec, at: Path, level: str) -> Iterator[Problem]:
    edition, tables = checks.edition, tables_of(item)
    if unknown := [table for table in tables if edition.table(table) is None]:
        yield from not_among((*at, "tables" if item.tables else "table"), unknown[0], edition.all_tables())
    elif not options_of(item, edition) or (item.options and tables) or "" in item.options:
        yield Problem((*at, "options"), ONE_SOURCE)
    elif item.type != "fuel":
        yield from (found for key in item.only for found in not_among((*at, "only"), key, every_option(item, edition)))
    if item.quantity:
        yield from checks.symbol_problems((*at, "quantity"), item.quantity, level, checks.symbols.end)


def _table(table: InputSpec, at: Path) -> Iterator[Problem]:
    kinds = {column.name: column.type for column in table.inputs}
    numbers = [name for name, kind in kinds.items() if kind in NUMBERS]
    if table.dated_by:
        dates = [name for name, kind in kinds.items() if kind in (*DATES, "month")]
        yield from not_among((*at, "dated_by"), table.dated_by, dates)
    named: list[tuple[Path, list[str], list[str]]]
    named = [(("unique",), table.unique, list(kinds)), (("idle_if_zero",), table.idle_if_zero, numbers)]
    named += [(("quantities",), table.quantities, numbers)]
    named += [(("inputs", column.name, "quantities"), column.quantities, numbers) for column in table.inputs]
    for keys, names, known in named:
        yield from (found for name in names for found in not_among((*at, *keys), name, known))
    layout = Layout(table)
    if layout.is_monthly and layout.unique[0] != table.dated_by:
        yield Problem((*at, "unique"), MONTH_FIRST)
    elif layout.is_monthly and layout.unique[1:] and kinds.get(layout.unique[1]) not in (*CHOICES, "words"):
        yield from not_among(
            (*at, "unique"), layout.unique[1], [n for n, k in kinds.items() if k in (*CHOICES, "words")]
        )
    if table.whole_year and not (layout.is_monthly or layout.is_daily):
        yield Problem((*at, "whole_year"), NOT_DATED)
    if any(all(name not in called for called in layout.needs.values()) for name in layout.analyses):
        yield Problem((*at, "quantities"), NO_QUANTITY)
