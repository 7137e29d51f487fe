"""Whether each symbol of a method's formula means something where it stands."""

from collections.abc import Iterator, Mapping, Sequence

from apps.common.text import Text
from apps.protocols.data_methods.options import columns_of, every_option
from apps.protocols.data_methods.symbols import CHOICES, DATES, NUMBERS, TOP, Symbols
from apps.protocols.data_methods.values import DATE_PARTS, GIVEN, matching
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import InputSpec, MethodSpec
from apps.protocols.engine.problems import Path, Problem
from apps.protocols.formulas import FormulaError, is_symbol, parse, symbol_key
from apps.protocols.formulas.formula import NO_TABLES, OUTSIDE_ITS_SUM, UNKNOWN_SYMBOL, UNKNOWN_TABLE

NO_SUM_HERE = Text(
    "a sum cannot stand here. Work it out in a step of its own.",
    "une somme ne peut pas figurer ici. Calculez-la dans une étape distincte.",
)
COMES_LATER = Text(
    "“{name}” is defined further on. A formula uses only what comes before it.",
    "« {name} » est défini plus loin. Une formule n’utilise que ce qui la précède.",
)
NOT_A_NUMBER = Text(
    "“{name}” is not a number. Write one of: {known}.",
    "« {name} » n’est pas un nombre. Écrivez l’un de ceux-ci : {known}.",
)
ONE_SYMBOL = Text("Give one symbol, not a formula.", "Donnez un seul symbole, et non une formule.")


class FormulaChecks:
    def __init__(self, edition: Edition, method: MethodSpec) -> None:
        self.edition, self.method, self.symbols = edition, method, Symbols(method)

    def problems(
        self, path: Path, text: str, level: str, before: int, *, sums: bool, where: Mapping[str, str] | None = None
    ) -> Iterator[Problem]:
        try:
            self._check(text, level, before, sums, {symbol_key(key): other for key, other in (where or {}).items()})
        except FormulaError as mistake:
            yield Problem(path, mistake.message)

    def symbol_problems(self, path: Path, text: str, level: str, before: int) -> Iterator[Problem]:
        if not is_symbol(text.replace(".", "_")):
            yield Problem(path, ONE_SYMBOL)
        else:
            yield from self.problems(path, text, level, before, sums=False)

    def _check(self, text: str, level: str, before: int, sums: bool, meant: Mapping[str, str]) -> None:
        formula, tables = parse(text), self.symbols.tables
        for node in formula.tree.walk():
            if node.kind == "sum" and not sums:
                raise FormulaError(NO_SUM_HERE, node.position)
            if node.kind == "sum" and self.symbols.table_named(node.text) is None:
                what = UNKNOWN_TABLE if tables else NO_TABLES
                raise FormulaError(what.format(name=node.text, known=", ".join(tables)), node.position)
        for node, words in self.symbols.uses(formula, []):
            levels = [*(self.symbols.table_named(word) or TOP for word in words), level]
            if mistake := self._mistake(meant.get(symbol_key(node.text), node.text), levels, before):
                raise FormulaError(mistake, node.position)

    def _mistake(self, symbol: str, levels: Sequence[str], before: int) -> Text | None:
        name, _, part = symbol.partition(".")
        meaning, end = self.symbols.find(name, levels, before), self.symbols.end
        if meaning is None:
            if self.symbols.find(name, levels, end):
                return COMES_LATER.format(name=name)
            if table := next((each for each in self.symbols.tables if self.symbols.find(name, [each], before)), None):
                return OUTSIDE_ITS_SUM.format(name=symbol, table=table)
            return UNKNOWN_SYMBOL.format(name=symbol, known=", ".join(self._known(levels, before)))
        item = meaning.spec
        if not isinstance(item, InputSpec):
            return UNKNOWN_SYMBOL.format(name=symbol, known=name) if part else None
        if item.type == "group" and (member := self.symbols.member(item, part)):
            assert isinstance(member.spec, InputSpec)
            return None if _is_a_number(member.spec) else NOT_A_NUMBER.format(name=symbol, known=f"{part}.{GIVEN}")
        parts = self._parts(item)
        options = list(every_option(item, self.edition)) if item.type in CHOICES else []
        if not part and _is_a_number(item):
            return None
        if part in parts or (
            part and item.type in CHOICES and matching(part, [*columns_of(item, self.edition), *options])
        ):
            return None
        known = ", ".join(f"{name}.{each}" for each in [*parts, *options[:3]])
        return (UNKNOWN_SYMBOL if part else NOT_A_NUMBER).format(name=symbol, known=known)

    def _parts(self, item: InputSpec) -> list[str]:
        if item.type == "fuel":
            from apps.protocols.data_methods.fuels import FUEL_PARTS

            return [*FUEL_PARTS, GIVEN]
        if item.type == "group":
            return [member.name for member in item.inputs]
        return [*(DATE_PARTS if item.type in DATES else columns_of(item, self.edition)), GIVEN]

    def _known(self, levels: Sequence[str], before: int) -> list[str]:
        inputs = [*self.method.inputs, *(inner for item in self.method.inputs for inner in item.inputs)]
        named = [item.symbol or item.name for item in inputs if _is_a_number(item)]
        named += [f"{item.name}.{column}" for item in inputs for column in columns_of(item, self.edition)]
        named += [*self.method.factors, *(step.symbol for step in self.method.steps)]
        visible = [symbol for symbol in named if self.symbols.find(symbol.partition(".")[0], levels, before)]
        return [*dict.fromkeys(visible), "year"]


def _is_a_number(item: InputSpec) -> bool:
    return item.type in (*NUMBERS, *DATES, "flag", "month")
