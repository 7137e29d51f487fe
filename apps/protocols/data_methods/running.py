"""One source's calculation by a method given as data: its steps in order, then its checks and what it reports."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeVar

from apps.common.text import Text, TextError
from apps.protocols.data_methods.booking import BIOMASS, Books
from apps.protocols.data_methods.inputs import MethodInputs
from apps.protocols.data_methods.symbols import TOP, Symbols
from apps.protocols.data_methods.tables import counted_rows
from apps.protocols.data_methods.values import NO_FIGURE, SKIPPED, Frame
from apps.protocols.engine import Calculation, Inputs, Place
from apps.protocols.engine.application import Application
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.inputs import MissingValueError
from apps.protocols.engine.law import CheckSpec, MethodSpec, ReportedSpec, StepSpec
from apps.protocols.engine.row_values import RowValues
from apps.protocols.formulas import Formula, MissingSymbolError, is_symbol, parse, symbol_key, symbol_latex
from apps.protocols.formulas.symbols import YEAR
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import BIOMASS_CO2
from apps.protocols.methods.shared.doubts import NEGATIVE_ROW, check_negative_share
from apps.protocols.methods.shared.process_months import OF_ROW
from apps.protocols.values import CALENDAR_YEAR, ZERO, Equation, Value

T = TypeVar("T")

# A formula in braces, in a check's message. A symbol may have braces of its own.
_PRINTED = re.compile(r"\{((?:[^{}]|\{[^{}]*\})+)\}")
_YEAR_MOVED = re.compile(r"([^\s+-]+)\s*(?:[+-]\s*\d+)?")
CHECK_NOT_MADE = Text(
    "With these values, one of the method’s checks divides by zero and could not be made: {check}",
    "Avec ces valeurs, l’un des contrôles de la méthode divise par zéro et n’a pas pu être fait : {check}",
)
NO_FACTOR = Text(
    "The table has no {gas} factor for this choice, so that gas is not calculated for it.",
    "Le tableau n’a pas de facteur de {gas} pour ce choix : ce gaz n’est pas calculé pour lui.",
)
NOT_A_SHARE = Text(
    "The share of biomass must be from 0 to 1. Check the values that give it.",
    "La part de la biomasse doit être de 0 à 1. Vérifiez les valeurs qui la donnent.",
)


def equation_of(step: StepSpec, method: MethodSpec) -> Equation:
    title, citation = step.label or Text.of(step.symbol), step.citation or method.citation
    return Equation(step.equation, citation, title, f"{step.symbol} = {step.formula}", step.unit, tuple(step.notes))


class _Bound(NamedTuple):
    """What a formula's symbols stand for. `lacking` has why one has no value, by table, row and symbol."""

    values: list[Value]
    tables: dict[str, list[RowValues]]
    lacking: dict[tuple[str, int | None, str], MissingValueError]

    def run(self, evaluate: Callable[[], T]) -> T:
        try:
            return evaluate()
        except MissingSymbolError as reached:
            key = symbol_key(reached.symbol)
            causes = [self.lacking.get((reached.table, reached.row, key))]
            causes += [cause for (_, _, symbol), cause in self.lacking.items() if symbol == key]
            raise next(filter(None, causes), reached) from None


class Run:
    def __init__(self, calc: Calculation, x: Inputs, method: MethodSpec, inputs: MethodInputs) -> None:
        self.calc, self.x, self.method = calc, x, method
        self.symbols: Symbols = inputs.symbols
        self.top = Frame(self.symbols, inputs.fields, x.scope)
        self.rows = {
            name: [self.top.within(name, row) for row in counted_rows(calc, x, table, method.citation)]
            for name, table in self.symbols.tables.items()
        }
        self.books = Books(calc, x, method)

    def calculate(self) -> None:
        try:
            for rank, step in enumerate(self.method.steps, self.symbols.first_step):
                self._step(step, rank)
        finally:
            # A check may be there to explain why a step cannot be worked out.
            for check in self.method.checks:
                self._check(check)
        self.books.close([self.top, *(frame for frames in self.rows.values() for frame in frames)])
        for item in self.method.reported:
            self._report(item)
        if self.method.minor_when:
            self.calc.result.minor = self._holds(self.method.minor_when, self.top, self.symbols.end)

    def _step(self, step: StepSpec, rank: int) -> None:
        every = self.rows[step.for_each] if step.for_each else [self.top]
        frames = [frame for frame in every if self._holds(step.when, frame, rank)]
        try:
            results = self._apply(step, frames, rank)
        except MissingValueError as missing:
            if missing.message is not NO_FIGURE or not self._is_lesser_gas(step):
                raise
            frames, results = self._apply_where_factors_exist(step, frames, rank)
        for frame in [*every, self.top]:
            frame.steps[rank] = SKIPPED
        for frame, result in zip(frames, results, strict=True):
            frame.steps[rank] = result
        if step.for_each and frames:
            self.top.steps[rank] = Value(sum(results, ZERO), results[0].symbol, results[0].label, step.unit)
        if frames and (step.negative_rows or step.negative_share):
            self._check_negatives(step, rank, frames, results)
        if step.emits:
            for frame, result, biomass in zip(frames, results, self._biomass(step, rank, frames, results), strict=True):
                self.books.book(step, frame, result, biomass)

    def _apply(self, step: StepSpec, frames: Sequence[Frame], rank: int) -> list[Value]:
        if not frames:
            return []
        equation = equation_of(step, self.method)
        formula = in_force(equation, self.calc.edition).parsed
        if not step.for_each:
            bound = self._bind(formula, rank, step.where)
            return [bound.run(lambda: self.calc.apply(equation, *bound.values, tables=bound.tables))]
        bound = self._bind(formula, rank, step.where, frames)
        rows = bound.tables[TOP]
        return bound.run(lambda: self.calc.apply_each(equation, rows, *bound.values, summed=step.additive))

    def _is_lesser_gas(self, step: StepSpec) -> bool:
        return step.emits in ("CH4", "N2O") and any(other.emits in ("CO2", BIOMASS) for other in self.method.steps)

    def _apply_where_factors_exist(
        self, step: StepSpec, frames: list[Frame], rank: int
    ) -> tuple[list[Frame], list[Value]]:
        """“S. O.” in a table: as for a fuel, the gas is shown as not calculated, and the rest stands."""
        formula, every = in_force(equation_of(step, self.method), self.calc.edition).parsed, self.rows
        summed = {self.symbols.table_named(word) or "" for word in formula.tables}

        def has_factor(each: Sequence[Frame], rows: dict[str, list[Frame]]) -> bool:
            self.rows = every | rows
            bound = self._bind(formula, rank, step.where, each)
            tables = {word: given for word, given in bound.tables.items() if word != TOP}
            values = [*bound.values, *(bound.tables[TOP][0].values if each else ())]
            try:
                bound.run(lambda: self.calc.evaluate(formula, *values, tables=tables))
            except MissingValueError as missing:
                if missing.message is not NO_FIGURE:
                    raise
                self.calc.not_calculated(step.emits)
                message = NO_FACTOR.format(gas=gas_name(step.emits))
                self.calc.warning("gas_not_calculated", message, step.citation or self.method.citation, missing.place)
                return False
            return True

        try:
            if step.for_each:
                frames = [frame for frame in frames if has_factor([frame], {})]
            elif len(summed) == 1:
                [table] = summed
                kept = [row for row in every[table] if has_factor((), {table: [row]})]
                frames, self.rows = frames if kept else [], every | {table: kept}
            elif not summed and not has_factor((), {}):
                frames = []
            return frames, self._apply(step, frames, rank)
        finally:
            self.rows = every

    def _biomass(self, step: StepSpec, rank: int, frames: Sequence[Frame], results: list[Value]) -> Sequence[Decimal]:
        if isinstance(step.biomass, bool):
            return results if step.biomass else [ZERO] * len(results)
        part = StepSpec(
            label=BIOMASS_CO2,
            symbol="CO_{2,bio}",
            unit=step.unit,
            formula=f"{step.symbol} * ({step.biomass})",
            citation=step.citation,
            for_each=step.for_each,
        )
        parts = self._apply(part, frames, rank + 1)
        if any(not min(whole, ZERO) <= each <= max(whole, ZERO) for whole, each in zip(results, parts, strict=True)):
            raise TextError(NOT_A_SHARE)
        return parts

    def _check_negatives(self, step: StepSpec, rank: int, frames: Sequence[Frame], results: Sequence[Decimal]) -> None:
        equation, table = in_force(equation_of(step, self.method), self.calc.edition), step.for_each
        if not table and equation.parsed.tables:
            word, bound = equation.parsed.tables[0], self._bind(equation.parsed, rank, step.where)
            applied = Application(equation.parsed, self.calc.year, bound.values, bound.tables)
            applied.result()
            table = self.symbols.table_named(word) or ""
            frames, results = self.rows[table], next((addends for *_, addends in applied.sums_over(word)), [])
        for frame, result in zip(frames, results, strict=False):
            if step.negative_rows and frame.row and result < 0:
                self.calc.warning("implausible_value", NEGATIVE_ROW, equation.citation, frame.row.place)
        check_negative_share(self.calc, results, equation.citation, self.x.at(table) if table else Place())

    def _check(self, check: CheckSpec) -> None:
        citation = check.citation or self.method.citation
        for frame in self.rows[check.for_each] if check.for_each else [self.top]:
            named = self.symbols.input(check.field, [frame.level]) if check.field else None
            place = frame.place(named) if named else frame.row.place if frame.row else None
            try:
                if not self._holds(check.when, frame, self.symbols.end):
                    continue
            except ArithmeticError:
                self.calc.warning("implausible_value", CHECK_NOT_MADE.format(check=check.when), citation, place)
                continue
            message = self._printed(check.message, frame)
            if check.if_verified:
                self.calc.breach_if_verified(check.code, message, citation, place)
            else:
                getattr(self.calc, check.severity)(check.code, message, citation, place)

    def _printed(self, message: Text, frame: Frame) -> Text:
        def in_language(language: str) -> str:
            def figure(found: re.Match[str]) -> str:
                named = self.symbols.input(found[1], [frame.level])
                if named and type(day := frame.stored(named)) is date:
                    return Text.of(day).in_language(language)
                try:
                    number = self._evaluate(found[1], frame, self.symbols.end)
                except (MissingValueError, TextError, ArithmeticError):
                    return found[0]
                return Text.of(int(number) if self._is_a_year(found[1], frame) else Decimal(number)).in_language(
                    language
                )

            return _PRINTED.sub(figure, message.in_language(language))

        return Text(in_language("en"), in_language("fr"))

    def _is_a_year(self, text: str, frame: Frame) -> bool:
        """One year, moved at most by a number: `x`, or `year - 1`."""
        first = _YEAR_MOVED.fullmatch(text.strip())
        if first is None or first[1] == YEAR:
            return first is not None
        return is_symbol(first[1].replace(".", "")) and frame.value(first[1], self.symbols.end).unit == CALENDAR_YEAR

    def _report(self, item: ReportedSpec) -> None:
        """What rests on an input left blank is not reported."""
        for frame in self.rows[item.for_each] if item.for_each else [self.top]:
            with suppress(MissingValueError, ArithmeticError):
                if self._holds(item.when, frame, self.symbols.end):
                    found = self._evaluate(item.formula, frame, self.symbols.end)
                    label, unit = (found.label, found.unit) if isinstance(found, Value) else (Text.of(item.formula), "")
                    value = Value(found, "", item.label or label, item.unit or unit)
                    if frame.row and frame.row.row_day() is None:
                        # Only periods are set out as a table: two materials may have one name.
                        self.calc.report(
                            item.citation, value, OF_ROW.format(label=value.label, row=frame.row.row_name())
                        )
                    else:
                        self.calc.report(item.citation, value, row=frame.row.row_name() if frame.row else None)

    def _holds(self, condition: str, frame: Frame, before: int) -> bool:
        """A condition on an input left blank does not hold."""
        try:
            return not condition or bool(self._evaluate(condition, frame, before))
        except MissingValueError:
            return False

    def _evaluate(self, text: str, frame: Frame, before: int) -> Decimal:
        formula = parse(text)
        if not formula.tables:
            return frame.described(text, before)
        bound = self._bind(formula, before, {})
        return bound.run(lambda: self.calc.evaluate(formula, *bound.values, tables=bound.tables))

    def _bind(self, formula: Formula, before: int, where: Mapping[str, str], each: Sequence[Frame] = ()) -> _Bound:
        """With `each`, the formula is that of a row, and those rows are the table named `TOP`."""
        frames = {word: self.rows.get(self.symbols.table_named(word) or "", []) for word in formula.tables}
        levels = {word: self.symbols.table_named(word) or word for word in formula.tables}
        if each:
            frames[TOP], levels[TOP] = list(each), each[0].level
        meant = {symbol_key(symbol): other for symbol, other in where.items()}
        # By the word that names a table, or None, then by key: the symbol as spelt, and what it stands for.
        wanted: dict[str | None, dict[str, tuple[str, str]]] = {word: {} for word in (None, *frames)}
        for node, words in self.symbols.uses(formula, [TOP] if each else []):
            symbol = meant.get(symbol_key(node.text), node.text)
            meaning = self.symbols.find(symbol.partition(".")[0], [levels[word] for word in words], before)
            owner = next((word for word in words if meaning and levels[word] == meaning.level), None)
            wanted[owner][symbol_key(node.text)] = node.text, symbol
        bound = _Bound([], {}, {})

        def values_in(frame: Frame, word: str | None, index: int | None) -> list[Value]:
            found = []
            for key, (spelt, symbol) in wanted[word].items():
                try:
                    found.append(frame.value(symbol, before).called(spelt if "." in spelt else symbol_latex(spelt)))
                except MissingValueError as missing:
                    # The source's own value of that symbol must not pass for the row's.
                    if word is not None and key in wanted[None]:
                        raise
                    bound.lacking[word or "", index, key] = missing
            return found

        bound.values.extend(values_in(self.top, None, None))
        for word, rows in frames.items():
            bound.tables[word] = [
                RowValues(frame.row, *values_in(frame, word, index)) for index, frame in enumerate(rows) if frame.row
            ]
        return bound
