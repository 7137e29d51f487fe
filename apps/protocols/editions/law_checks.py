"""Whether an edition's fuels, uses, formulas, methods and eligibility are fit to calculate with."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fnmatch import fnmatchcase

from apps.common.text import Text, TextError
from apps.protocols.data_methods.checking import method_problems
from apps.protocols.editions.methods import equations_in
from apps.protocols.engine.base_law import base_eligibility, base_fuels, base_uses
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Choice, Flag, converted
from apps.protocols.engine.law import COAL_GASES_TABLE, FUEL_UNITS, START_UP_ABOVE_BIOMASS, FuelSpec, Restriction
from apps.protocols.engine.problems import Path, Problem, not_among, word_problems
from apps.protocols.engine.registry import GREENHOUSE_GASES, all_methods, find_method, methods_in, specs_in
from apps.protocols.engine.units import Measure
from apps.protocols.formulas import FormulaError
from apps.protocols.greenhouse.sectors import SECTOR_KEYS

__all__ = ["law_problems", "method_problems", "parameters_named"]

# The product's own limit on each part.
MOST_KEYS = 300
LAW_PARTS = ("fuels", "uses", "equations", "methods", "eligibility")
# What a fuel is, what the methods of QC.1 say of a source, and what holds of the year or the declaration.
CIRCUMSTANCES = (
    *("solid", "liquid", "gas", "biomass", "waste_derived", "coal", "in_table_1_2"),
    *("power_plant", "heat_value_on_bills", "listed_at_stack", "much_for_emergencies"),
    *("optional_protocols", START_UP_ABOVE_BIOMASS),
)

CANNOT_ALLOW = Text(
    "A row that depends on the sector or on the other sources can only bar a method, and only for greenhouse gases.",
    "Une ligne qui dépend du secteur ou des autres sources ne peut qu’interdire une méthode, et seulement pour les "
    "gaz à effet de serre.",
)
TOO_MANY = Text("An edition has at most {most} of these.", "Une édition en compte au plus {most}.")
BAD_KEY = Text(
    "A key starts with a letter, and has at most 60 letters without accents, digits, hyphens or underscores.",
    "Une clé commence par une lettre et compte au plus 60 lettres sans accent, chiffres, traits d’union ou de "
    "soulignement.",
)
NOTHING_TO_RETIRE = Text(
    "There is nothing of this key to withdraw. Check its spelling.",
    "Rien ne porte cette clé : il n’y a rien à retirer. Vérifiez son orthographe.",
)
ONLY_GREENHOUSE = Text(
    "Only an edition for greenhouse gases has these.", "Seule une édition sur les gaz à effet de serre en comporte."
)
NO_ROW = Text("Table {table} has no row “{row}”.", "Le tableau {table} n’a pas de ligne « {row} ».")
NO_COLUMN = Text(
    "Row “{row}” of table {table} has no figure in the column “{column}”.",
    "La ligne « {row} » du tableau {table} n’a pas de valeur dans la colonne « {column} ».",
)
OTHER_UNIT = Text(
    "The equations take this fuel’s figure in {wanted}, and table {table} gives it in {unit}.",
    "Les équations prennent la valeur de ce combustible en {wanted}, et le tableau {table} la donne en {unit}.",
)
NO_SUCH_HEAT = Text(
    "No fuel has {value} {unit}. Check the figure, and give its row a unit.",
    "Aucun combustible n’a {value} {unit}. Vérifiez la valeur, et donnez une unité à sa ligne.",
)
NO_EQUATION = Text(
    "No method of this edition has an equation of this number.",
    "Aucune méthode de cette édition n’a d’équation de ce numéro.",
)
STILL_AMENDED = Text(
    "An earlier amendment of equation {number} would prevail over this formula. Remove it, or change it too.",
    "Une modification antérieure de l’équation {number} l’emporterait sur cette formule. Retirez-la, ou modifiez-la "
    "aussi.",
)
MATCHES_NOTHING = Text(
    "“{pattern}” matches nothing in this edition.", "« {pattern} » ne correspond à rien dans cette édition."
)

Problems = Iterator[Problem]


def law_problems(edition: Edition, base: Edition | None = None) -> list[Problem]:
    """All but the worked examples."""
    if long := [part for part in LAW_PARTS if len(getattr(edition, part)) > MOST_KEYS]:
        return [Problem((part,), TOO_MANY.format(most=MOST_KEYS)) for part in long]
    problems = [*_keys(edition, base), *_equations(edition)]
    for key, fuel in edition.fuels.items():
        problems += _fuel(edition, fuel, ("fuels", key)) if fuel else ()
    for key, method in edition.methods.items():
        problems += method_problems(edition, key, method) if method else ()
    for key, row in edition.eligibility.items():
        problems += _restriction(edition, row, ("eligibility", key)) if row else ()
    return problems + list(_overridden_steps(edition, base) if base else ())


def parameters_named(edition: Edition) -> set[str]:
    """Those that its methods and its limits read."""
    named = {f"{row.heat_value_outside}_{end}" for row in edition.restrictions() for end in ("low", "high")}
    for method in specs_in(edition).values():
        inputs = [*method.inputs, *(inner for item in method.inputs for inner in item.inputs)]
        named |= {*(str(item.default) for item in inputs), *(each.parameter for each in method.factors.values())}
    return named


def _keys(edition: Edition, base: Edition | None) -> Problems:
    regime = edition.regime
    shipped: dict[str, Mapping[str, object]]
    shipped = {"fuels": base_fuels(regime), "uses": base_uses(regime), "eligibility": base_eligibility(regime)}
    for part in LAW_PARTS:
        for key, item in getattr(edition, part).items():
            ships = find_method(key) if part == "methods" else key in shipped.get(part, {})
            if item is None and base and not (ships or key in getattr(base, part)):
                yield Problem((part, key), NOTHING_TO_RETIRE)
            if part in shipped and not re.fullmatch("[A-Za-z][A-Za-z0-9_-]{0,59}", key):
                yield Problem((part, key), BAD_KEY)
            if part in ("fuels", "uses") and regime != GREENHOUSE_GASES:
                yield Problem((part, key), ONLY_GREENHOUSE)
            yield from word_problems(item, (part, key)) if part != "methods" else ()


def _equations(edition: Edition) -> Problems:
    known = equations_in(edition) if edition.equations else {}
    drafted = {step.equation for method in edition.methods.values() if method for step in method.steps}
    for number, amendment in edition.equations.items():
        # The amendment of an equation may outlast the last method that used it.
        shipped = (each for method in all_methods(edition.regime) for each in method.equations if each.number == number)
        if number not in known and not (number and (number in drafted or any(shipped))):
            yield Problem(("equations", number), NO_EQUATION)
        try:
            for equation in known.get(number, []):
                equation.amended(amendment.formula, amendment.citation)
        except FormulaError as mistake:
            yield Problem(("equations", number, "formula"), mistake.message)


def _overridden_steps(edition: Edition, base: Edition) -> Problems:
    for key, method in edition.methods.items():
        before = {(step.equation, step.formula) for step in getattr(specs_in(base).get(key), "steps", [])}
        for number, step in enumerate(method.steps if method else [], 1):
            amendment = edition.equations.get(step.equation)
            is_inherited = amendment and amendment == base.equations.get(step.equation)
            if (
                amendment
                and is_inherited
                and amendment.formula != step.formula
                and (step.equation, step.formula) not in before
            ):
                yield Problem(
                    ("methods", key, "steps", str(number), "formula"), STILL_AMENDED.format(number=step.equation)
                )


def _fuel(edition: Edition, fuel: FuelSpec, path: Path) -> Problems:
    is_coal = fuel.other_gases is not None and fuel.other_gases[0] == COAL_GASES_TABLE
    wanted = {
        "heat_value": (["heat_value"], f"GJ/{FUEL_UNITS[fuel.state]}"),
        "co2": (["co2"], "kg/GJ"),
        "other_gases": (["ch4", "n2o"], "g/kg" if is_coal else "g/GJ"),
    }
    if is_coal:
        yield from not_among((*path, "state"), fuel.state, ["solid"])
    for part, (columns, unit) in wanted.items():
        if (address := getattr(fuel, part)) is None:
            continue
        (table, pattern), at = address, (*path, part)
        if edition.table(table) is None:
            yield from not_among(at, table, edition.all_tables())
            continue
        # A use that has no row takes the industrial one.
        first = pattern.replace("{use}", "industrial")
        if first not in edition.rows(table):
            yield Problem(at, NO_ROW.format(table=table, row=first[:60]))
        elif (all(edition.find(table, first, column) is None for column in columns) and part != "other_gases") or not {
            *columns
        } & {*edition.all_tables()[table].columns}:
            yield Problem(at, NO_COLUMN.format(table=table, row=first, column=columns[0]))
        for row in dict.fromkeys(pattern.replace("{use}", use) for use in ["industrial", *edition.all_uses()]):
            yield from (found for column in columns for found in _figure(edition, (table, row, column), unit, at))


def _figure(edition: Edition, cell: tuple[str, str, str], wanted: str, at: Path) -> Problems:
    if (figure := edition.find(*cell)) is None:
        return
    try:
        number = converted(figure, figure.unit or wanted, wanted, Measure(of="CO2" if cell[2] == "co2" else ""))
    except TextError:
        yield Problem(at, OTHER_UNIT.format(wanted=wanted, table=cell[0], unit=figure.unit))
        return
    # Hydrogen, the richest by mass, has 142 GJ/t; no gas has 1 GJ/m³.
    if cell[2] == "heat_value" and not 0 < number < (1 if wanted == "GJ/m³" else 200):
        yield Problem(at, NO_SUCH_HEAT.format(value=Decimal(number), unit=wanted))


def _restriction(edition: Edition, row: Restriction, path: Path) -> Problems:
    methods = [*methods_in(edition), *all_methods(edition.regime)]
    keys = {"methods": [*edition.methods, *(method.key for method in methods)]}
    keys["unless_declared"] = keys["methods"]
    keys["fuels"] = keys["except_fuels"] = [*edition.fuels, *base_fuels(edition.regime)]
    for part, known in keys.items():
        for pattern in getattr(row, part) or [""] * (part == "methods"):
            if not any(fnmatchcase(key, pattern) for key in known):
                yield Problem((*path, part), MATCHES_NOTHING.format(pattern=pattern[:60]))
    fields = [(name, field) for method in methods for name, field in method.inputs.fields().items()]
    flags = [*CIRCUMSTANCES, *(name for name, field in fields if isinstance(field, Flag))]
    choices = ["equation", "rule", *(name for name, field in fields if isinstance(field, Choice))]
    for part in ("when", "unless"):
        for name, is_equal, _ in (word.partition("=") for word in getattr(row, part)):
            yield from not_among((*path, part), name, dict.fromkeys(choices if is_equal else flags))
    yield from (found for sector in row.sectors for found in not_among((*path, "sectors"), sector, SECTOR_KEYS))
    if row.depends_on_declaration and (row.barred_to == "nobody" or edition.regime != GREENHOUSE_GASES):
        yield Problem((*path, "barred_to"), CANNOT_ALLOW)
    for end in ("low", "high") if row.heat_value_outside else ():
        yield from not_among((*path, "heat_value_outside"), f"{row.heat_value_outside}_{end}", edition.parameters)
