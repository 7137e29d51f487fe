"""Copies of a method. A procedure in Python is either built on, or redrafted from its inputs and equations."""

from dataclasses import dataclass
from decimal import Decimal

from msgspec.structs import replace

from apps.common.text import Text
from apps.ministry.review.editions.redrafted_inputs import redrafted_inputs
from apps.protocols.data_methods.building import category_of
from apps.protocols.data_methods.running import equation_of
from apps.protocols.editions.examples import year_of
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import InputSpec, MethodSpec, StepSpec
from apps.protocols.engine.registry import Method, method_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.sources import calculate_source
from apps.protocols.formulas import symbol_key
from apps.protocols.formulas.numbered import TABLES
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.values import Equation

COPY = Text("{title} (copy)", "{title} (copie)")


@dataclass(frozen=True)
class Redraft:
    spec: MethodSpec
    inputs_left_out: list[Text]
    equations_left_out: list[Text]


def copy_of_data(edition: Edition, key: str, spec: MethodSpec, *, is_sound: bool) -> MethodSpec:
    if spec.borrows == key:
        # No other key can name the shipped method that this one adds to.
        return building_on(key, spec)
    steps = []
    for step in spec.steps:
        is_amended = is_sound and step.equation in edition.equations
        formula = in_force(equation_of(step, spec), edition).expression if is_amended else step.formula
        # An equation's number belongs to one method, since a new formula for it holds everywhere.
        steps.append(replace(step, equation="", label=step.label or Text.of(step.symbol), formula=formula))
    return replace(spec, title=COPY.format(title=spec.title), steps=steps, category=category_of(key, spec) or None)


def building_on(key: str, original: Method | MethodSpec) -> MethodSpec:
    """It calculates as the original does, and follows it."""
    return replace(_heading(original), borrows=key)


def can_be_redrafted(method: Method) -> bool:
    """A stack's tonnes are its readings, which no equation gives."""
    return bool(method.equations) and not method.monitored


def redraft(edition: Edition, method: Method) -> Redraft:
    """No step of it says what it emits, so it cannot calculate until someone has gone through it."""
    every = [in_force(equation, edition) for equation in method.equations]
    # Where the regulation numbers the equations, the others are the service's handling of missing or mixed data.
    kept = [equation for equation in every if equation.number] or every
    symbols = {symbol_key(symbol): symbol for equation in kept for symbol in equation.parsed.symbols}
    inputs, left_out = redrafted_inputs(method.inputs, edition, symbols)
    blank = _heading(method)
    spec = replace(
        blank,
        copied_from=method.key,
        category=category_of(method.original.key, blank) or None,
        needs_document=method.needs_document,
        inputs=_with_indexes(inputs, kept),
        steps=[_step(equation, inputs) for equation in _in_order_of_use(kept)],
    )
    return Redraft(spec, left_out, list(dict.fromkeys(each.title for each in every if each not in kept)))


def originals_of_examples(edition: Edition, spec: MethodSpec) -> list[SourceResult | None]:
    """What the method that it was drafted from gives for each example. None where that one cannot take its inputs."""
    if method_in(edition, spec.copied_from) is None:
        return [None] * len(spec.examples)
    results = (
        calculate_source(spec.copied_from, example.inputs, edition, year_of(example, edition))
        for example in spec.examples
    )
    return [result if result.calculated else None for result in results]


def have_same_tonnes(copy: SourceResult, original: SourceResult | None) -> bool:
    def tonnes(result: SourceResult) -> dict[str, Decimal]:
        amounts = result.gases | {"biomass": result.biomass_co2, "memo": result.memo_co2}
        return {key: without_residue(amount) for key, amount in amounts.items()}

    return original is not None and tonnes(copy) == tonnes(original)


def _heading(original: Method | MethodSpec) -> MethodSpec:
    protocol = original.protocol if isinstance(original.protocol, str) else original.protocol.number
    title = COPY.format(title=original.title)
    return MethodSpec(protocol=protocol, title=title, summary=original.summary, citation=original.citation)


def _in_order_of_use(equations: list[Equation]) -> list[Equation]:
    """The regulation gives a total before its terms."""

    def waits(equation: Equation) -> bool:
        used = {*map(symbol_key, equation.parsed.symbols)}
        return any(other is not equation and symbol_key(other.symbol) in used for other in left)

    left, ordered = list(equations), []
    while left:
        ordered.append(next((equation for equation in left if not waits(equation)), left[0]))
        left.remove(ordered[-1])
    return ordered


def _step(equation: Equation, inputs: list[InputSpec]) -> StepSpec:
    used = {*map(symbol_key, equation.parsed.symbols)} - {symbol_key(item.symbol) for item in inputs}
    tables = [item.name for item in inputs if item.type == "table" and used & _symbols_of(item)]
    for_each = tables[0] if len(tables) == 1 and not equation.parsed.tables else ""
    return StepSpec(
        label=equation.title,
        symbol=equation.symbol,
        unit=equation.unit,
        formula=equation.expression,
        citation=f"{equation.citation} ({equation.number})" if equation.number else equation.citation,
        for_each=for_each,
        additive=not for_each or equation.unit == "t",
    )


def _symbols_of(table: InputSpec) -> set[str]:
    return {symbol_key(column.symbol) for column in table.inputs}


def _with_indexes(inputs: list[InputSpec], equations: list[Equation]) -> list[InputSpec]:
    """Each table takes the letter by which the equations add up its rows, where that is sure."""

    summed = {word for equation in equations for word in equation.parsed.tables}

    def letter(table: InputSpec) -> str:
        columns = _symbols_of(table)
        printed = {TABLES.get(equation.number, {}).get(table.name, "") for equation in equations} & summed
        letters = printed or {
            node.text
            for equation in equations
            for node in equation.parsed.tree.walk()
            if node.kind == "sum"
            and any(symbol_key(inner.text) in columns for inner in node.walk() if inner.kind == "symbol")
        }
        return letters.pop() if len(letters) == 1 else ""

    letters = {item.name: letter(item) for item in inputs if item.type == "table"}
    taken = [*letters.values()]
    return [
        replace(item, symbol=letters[item.name]) if taken.count(letters.get(item.name, "?")) == 1 else item
        for item in inputs
    ]
