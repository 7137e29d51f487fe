"""A method's pieces as its page lists them, each with its mistakes."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.ministry.review.editions.forms.calculation import SEVERITIES, emissions
from apps.ministry.review.editions.forms.entry import mathematics
from apps.ministry.review.editions.forms.inputs import KINDS
from apps.ministry.review.editions.pieces import PIECES, Place, all_inputs, items_at, place_of
from apps.protocols.editions.differences import TABLE, amount_words
from apps.protocols.editions.law_words import VALUES
from apps.protocols.editions.shape import Problem
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import CheckSpec, FactorSpec, InputSpec, MethodSpec, ReportedSpec, StepSpec
from apps.protocols.formulas import is_symbol, symbol_latex
from apps.protocols.greenhouse.gases import gas_name

BIOMASS_CO2 = Text("CO₂ from biomass", "CO₂ de la biomasse")
NO_COLUMN = Text("Give it at least one column.", "Donnez-lui au moins une colonne.")


@dataclass(frozen=True)
class Mistake:
    """`key` is the piece's key that it concerns, which is also its field's name."""

    key: str
    message: Text

    def __str__(self) -> str:
        return str(self.message)


Mistakes = dict[Place | None, list[Mistake]]


@dataclass
class Row:
    label: object
    details: list[object] = field(default_factory=list)
    latex: str = ""
    # Shown beside a mistake, which is placed by its character.
    as_typed: str = ""
    place: Place = Place("")  # noqa: RUF009
    mistakes: list[Mistake] = field(default_factory=list)
    members: "list[Row] | None" = None


def mistakes_by_place(spec: MethodSpec, problems: list[Problem]) -> Mistakes:
    found: Mistakes = {}
    for problem in problems:
        place, rest = place_of(spec, problem.path[2:])
        key = next(iter(rest), "")
        # What a list lacks is said at that list.
        place = Place(key) if place is None and key in PIECES else place
        found.setdefault(place, []).append(Mistake(key, problem.message))
    return found


def rows_at(edition: Edition, spec: MethodSpec, among: Place, mistakes: Mistakes) -> list[Row]:
    rows = []
    for rank, item in enumerate(items_at(spec, among), 1):
        row = row_of(edition, spec, among.piece, item)
        row.place = among.child(rank)
        row.details, row.mistakes = [words for words in row.details if words], mistakes.get(row.place, [])
        if isinstance(item, InputSpec) and item.type in ("table", "group"):
            row.members = rows_at(edition, spec, row.place, mistakes)
            if not row.members:
                row.mistakes = [Mistake("", NO_COLUMN)]
        rows.append(row)
    return rows


def row_of(edition: Edition, spec: MethodSpec, piece: str, item: Any) -> Row:
    if isinstance(item, InputSpec):
        tables = [TABLE.format(table=key) for key in [item.table, *item.tables] if key]
        default = item.default is not None and _("If blank: %(value)s") % {"value": item.default}
        details: list[object] = [
            VALUES["type"].get(item.type, KINDS[item.type]),
            item.unit,
            *tables,
            item.optional and _("optional"),
            default,
            _when(item.when),
        ]
        return Row(item.label, [item.name, *details], _symbol(item.symbol))
    if isinstance(item, StepSpec):
        counted = emissions(edition, spec).get(item.emits, item.emits)
        number = item.equation and _("Equation %(number)s") % {"number": item.equation}
        details = [number, item.unit, counted and _("Emission: %(gas)s") % {"gas": counted}, _when(item.when)]
        details += [f"{symbol} = {meaning}" for symbol, meaning in item.where.items()]
        amendment = edition.equations.get(item.equation)
        details.append(amendment and _("Replaced by %(formula)s") % {"formula": amendment.formula})
        return _with_formula(
            Row(item.label or _("Step %(symbol)s") % {"symbol": item.symbol}, details), item.formula, item.symbol
        )
    if isinstance(item, CheckSpec):
        return _with_formula(Row(item.message, [SEVERITIES[item.severity], item.citation]), item.when)
    if isinstance(item, ReportedSpec):
        return _with_formula(Row(item.label or item.formula, [item.citation, item.unit]), item.formula)
    if piece == "factors":
        return _factor(*item)
    return Row(item.about or _("Worked example"))


def example_words(problem: Problem) -> Text:
    """With the gas that it concerns."""
    gas = {"gases": gas_name(problem.path[-1]), "biomass_co2": BIOMASS_CO2}.get("".join(problem.path[4:5]))
    return Text.join([gas, problem.message], " · ") if gas else problem.message


def symbols_of(edition: Edition, spec: MethodSpec) -> list[tuple[str, object]]:
    """What a formula may name, as it is typed."""
    symbols: list[tuple[str, object]] = []
    for item in all_inputs(spec.inputs):
        if item.type == "table":
            symbols.append((f"sum({item.symbol or item.name}, …)", item.label))
        elif item.type == "choice":
            table = edition.table(item.table)
            columns = {key: column.label for key, column in table.columns.items()} if table else {}
            options = {key: _("1 if “%(words)s” is chosen") % {"words": words} for key, words in item.options.items()}
            symbols += [(f"{item.name}.{key}", words) for key, words in {**columns, **options}.items()]
        elif item.type == "fuel":
            symbols.append(("fuel.heat_value, fuel.co2, fuel.ch4, fuel.n2o", item.label))
        elif item.type in ("number", "share", "year", "flag", "month", "day", "moment"):
            symbols.append((item.symbol or item.name, item.label))
    symbols += [(symbol, factor.label or "") for symbol, factor in spec.factors.items()]
    return [*symbols, *((step.symbol, step.label or "") for step in spec.steps), ("year", _("Report year"))]


def _factor(symbol: str, factor: FactorSpec) -> Row:
    value = factor.value is not None and amount_words(factor.value, factor.unit)
    cell = [factor.table and TABLE.format(table=factor.table), factor.row or factor.row_of, factor.column]
    return Row(factor.label or symbol, [value, factor.parameter, *cell, factor.citation], _symbol(symbol))


def _with_formula(row: Row, formula: str, symbol: str = "") -> Row:
    latex, row.as_typed = mathematics(formula).latex, formula
    row.latex = f"{_symbol(symbol)} = {latex}" if latex and _symbol(symbol) else latex
    return row


def _symbol(symbol: str) -> str:
    return symbol_latex(symbol) if is_symbol(symbol) else ""


def _when(formula: str) -> str:
    return formula and _("Only when %(test)s") % {"test": formula}
