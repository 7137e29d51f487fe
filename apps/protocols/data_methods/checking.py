"""The mistakes in a method given as data, each with its place. A method that has none cannot stop a calculation."""

import re
from collections.abc import Iterator

from apps.common.text import Text, TextError
from apps.protocols.data_methods.booking import BIOMASS, LITRES, MEMO, fuel_input, size_of_unit
from apps.protocols.data_methods.building import category_of, inherited_inputs, lender_of
from apps.protocols.data_methods.checking_formulas import FormulaChecks
from apps.protocols.data_methods.checking_inputs import default_problems, input_problems
from apps.protocols.data_methods.options import columns_of, options_of, tables_of
from apps.protocols.data_methods.running import equation_of
from apps.protocols.data_methods.symbols import CHOICES, TOP
from apps.protocols.engine.base_law import base_method
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import CheckSpec, FactorSpec, InputSpec, MethodSpec, StepSpec
from apps.protocols.engine.problems import MISSING, Path, Problem, not_among, word_problems
from apps.protocols.engine.registry import GREENHOUSE_GASES, find_method
from apps.protocols.formulas import FormulaError, is_symbol, parse, symbol_key
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.greenhouse.result import OFF_SITE
from apps.protocols.methods.other import CATEGORIES

# The product's own limit on each list of a method.
MOST_ITEMS = 100

BAD_KEY = Text(
    "A method’s key is two words joined by a dot, such as qc33.flares, in at most 60 letters without accents, digits "
    "or underscores.",
    "La clé d’une méthode est formée de deux mots joints par un point, comme qc33.flares, en au plus 60 lettres sans "
    "accent, chiffres ou traits de soulignement.",
)
BAD_PROTOCOL = Text("Give a number such as QC.33, or 6.", "Donnez un numéro, comme QC.33 ou 6.")
TOO_MANY = Text("A method has at most {most} of these.", "Une méthode en compte au plus {most}.")
ONLY_REPLACING = Text(
    "In this regime, an edition can only replace a method that ships as data, and keeps its category.",
    "Dans ce régime, une édition peut seulement remplacer une méthode fournie sous forme de données, et en garde la "
    "catégorie.",
)
CANNOT_BORROW = Text(
    "“{key}” is not a method that this edition offers, or it borrows this one.",
    "« {key} » n’est pas une méthode qu’offre cette édition, ou elle emprunte celle-ci.",
)
STACK_OR_BORROWS = Text(
    "A method is a stack or borrows another, not both.",
    "Une méthode est une cheminée ou en emprunte une autre, pas les deux.",
)
BAD_SYMBOL = Text(
    "A symbol starts with a letter, and has letters, digits or underscores. It is not “year”, “and”, “or” or “not”.",
    "Un symbole commence par une lettre et compte des lettres, des chiffres ou des traits de soulignement. Ce n’est "
    "pas « year », « and », « or » ni « not ».",
)
SYMBOL_TAKEN = Text(
    "The symbol “{symbol}” already stands for something else.", "Le symbole « {symbol} » désigne déjà autre chose."
)
ONE_ORIGIN = Text(
    "Give a value, a parameter, or a table with its row and column.",
    "Donnez une valeur, un paramètre, ou un tableau avec sa ligne et sa colonne.",
)
NOTHING_EMITTED = Text(
    "No step says what it emits, and nothing is reported: the method would always give zero.",
    "Aucune étape n’indique ce qu’elle émet, et rien n’est déclaré : la méthode donnerait toujours zéro.",
)
NOT_TONNES = Text(
    "A step that emits gives a mass of its gas, such as t or kg. {refusal}",
    "Une étape qui émet donne une masse de son gaz, par exemple en t ou en kg. {refusal}",
)
ONLY_CO2 = Text(
    "Only CO₂ is set apart as coming from biomass.", "Seul le CO₂ est compté à part comme issu de la biomasse."
)
BY_FUEL = Text(
    "Each row of “{table}” has its own fuel, so this step must be worked out for each row, or be marked as a process.",
    "Chaque ligne de « {table} » a son propre combustible : cette étape doit être calculée pour chaque ligne, ou "
    "marquée comme procédé.",
)
AMENDED = Text("As equation {number} is amended: {mistake}", "Selon l’équation {number} modifiée : {mistake}")
BAD_CODE = Text(
    "A code has at most 60 letters without accents, digits or underscores.",
    "Un code compte au plus 60 lettres sans accent, chiffres ou traits de soulignement.",
)
ONLY_A_BREACH = Text(
    "Only a breach can depend on verification.", "Seul un manquement peut dépendre de la vérification."
)

Problems = Iterator[Problem]


def method_problems(edition: Edition, key: str, method: MethodSpec) -> list[Problem]:
    """Its worked examples are tried apart."""
    path = ("methods", key)
    if problems := [*_sizes(method, path), *_lender(edition, key, method, path)]:
        return problems
    checks = FormulaChecks(edition, method)
    problems = [*_header(edition, key, method, path), *word_problems(method, path), *_symbols(method, path)]
    problems += input_problems(checks, method.inputs, path, TOP, inherited_inputs(edition, key, method))
    problems += [] if problems else default_problems(checks, method, path)
    for symbol, factor in method.factors.items():
        problems += _factor(checks, factor, (*path, "factors", symbol))
    for index, step in enumerate(method.steps):
        problems += _step(checks, step, (*path, "steps", str(index + 1)), checks.symbols.first_step + index)
    for number, check in enumerate(method.checks, 1):
        problems += _check(checks, check, (*path, "checks", str(number)))
    for number, item in enumerate(method.reported, 1):
        at = (*path, "reported", str(number))
        problems += _formulas(checks, at, item.for_each, checks.symbols.end, formula=item.formula, when=item.when)
    problems += _formulas(checks, path, TOP, checks.symbols.end, minor_when=method.minor_when)
    return problems


def _sizes(method: MethodSpec, path: Path) -> Problems:
    sizes = {part: len(getattr(method, part)) for part in ("factors", "steps", "checks", "reported", "examples")}
    sizes["inputs"] = sum(1 + len(item.inputs) for item in method.inputs)
    yield from (Problem((*path, part), TOO_MANY.format(most=MOST_ITEMS)) for part in sizes if sizes[part] > MOST_ITEMS)


def _lender(edition: Edition, key: str, method: MethodSpec, path: Path) -> Problems:
    if not method.borrows:
        return
    chain, current = [key], "" if method.borrows == key else method.borrows
    while current and current not in chain and len(chain) < 10:
        chain.append(current)
        own, shipped = edition.methods.get(current), find_method(current)
        current = own.borrows if own else shipped.lender.key if shipped and shipped.lender else ""
        current = "" if current == chain[-1] else current
    if current or (lender := lender_of(edition, key, method)) is None or lender.protocol.regime != edition.regime:
        yield Problem((*path, "borrows"), CANNOT_BORROW.format(key=method.borrows[:60]))
    elif method.stack:
        yield Problem((*path, "stack"), STACK_OR_BORROWS)


def _header(edition: Edition, key: str, method: MethodSpec, path: Path) -> Problems:
    if len(key) > 60 or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*\.[A-Za-z0-9_]+", key):
        yield Problem(path, BAD_KEY)
    if not re.fullmatch(r"\w[\w .,()-]{0,39}", method.protocol) or not re.search("[A-Za-z0-9]", method.protocol):
        yield Problem((*path, "protocol"), BAD_PROTOCOL)
    if edition.regime != GREENHOUSE_GASES:
        shipped = base_method(key)
        if not shipped or shipped[0] != edition.regime or category_of(key, method) != category_of(key, shipped[1]):
            yield Problem(path, ONLY_REPLACING)
    elif method.category:
        yield from not_among((*path, "category"), method.category, [*CATEGORIES, *OFF_SITE])
    for gas in method.not_calculated:
        yield from not_among((*path, "not_calculated"), gas, _gases(edition))
    if not (method.borrows or method.stack or method.reported or any(step.emits for step in method.steps)):
        yield Problem((*path, "steps"), NOTHING_EMITTED if method.steps else MISSING)


def _symbols(method: MethodSpec, path: Path) -> Problems:
    """Two tables may use one symbol. So may two steps, where the first has emitted or they depend on a condition."""
    named: list[tuple[Path, str, str, bool]] = []
    for item in method.inputs:
        at = (*path, "inputs", item.name)
        named += [((*at, "symbol"), TOP, item.symbol, False)] * bool(item.symbol and item.type != "table")
        level = item.name if item.type == "table" else TOP
        named += [
            ((*at, "inputs", each.name, "symbol"), level, each.symbol, False) for each in item.inputs if each.symbol
        ]
    named += [((*path, "factors", symbol), TOP, symbol, False) for symbol in method.factors]
    for number, step in enumerate(method.steps, 1):
        at, is_open = (*path, "steps", str(number), "symbol"), bool(step.emits or step.when)
        named += [(at, level, step.symbol, is_open) for level in dict.fromkeys([TOP, step.for_each])]
    taken: set[tuple[str, str]] = set()
    for at, level, symbol, is_open in named:
        if not is_symbol(symbol) or len(symbol) > 60:
            yield Problem(at, BAD_SYMBOL)
        elif (level, symbol_key(symbol)) in taken:
            yield Problem(at, SYMBOL_TAKEN.format(symbol=symbol))
        elif not is_open:
            taken.add((level, symbol_key(symbol)))


def _factor(checks: FormulaChecks, factor: FactorSpec, at: Path) -> Problems:
    edition = checks.edition
    in_table = any((factor.table, factor.row, factor.row_of, factor.column, factor.column_of))
    is_whole = bool(factor.row) != bool(factor.row_of) and bool(factor.column) != bool(factor.column_of)
    if [factor.value is not None, bool(factor.parameter), in_table].count(True) != 1 or (in_table and not is_whole):
        yield Problem(at, ONE_ORIGIN)
        return
    if factor.parameter and not checks.method.requires_rule:
        yield from not_among((*at, "parameter"), factor.parameter, edition.parameters)
    if not in_table:
        return
    inputs = [*checks.method.inputs, *(inner for item in checks.method.inputs for inner in item.inputs)]
    choices = {item.name: item for item in inputs if item.type in CHOICES}
    for key, name in (("row_of", factor.row_of), ("column_of", factor.column_of)):
        if name and name not in choices:
            yield from not_among((*at, key), name, choices)
            return
    if not factor.table and factor.row_of and tables_of(choices[factor.row_of]):
        columns = columns_of(choices[factor.row_of], edition)
    elif table := edition.table(factor.table):
        columns = list(table.columns)
        rows = [key for key, row in table.rows.items() if factor.column in row.values or factor.column not in columns]
        yield from not_among((*at, "row"), factor.row, rows) if factor.row else ()
    else:
        yield from not_among((*at, "table"), factor.table, edition.all_tables())
        return
    yield from not_among((*at, "column"), factor.column, columns) if factor.column else ()


def _step(checks: FormulaChecks, step: StepSpec, at: Path, rank: int) -> Problems:
    level = step.for_each
    if problems := list(_formulas(checks, at, level, rank, when=step.when)):
        yield from problems
        return
    if problems := list(checks.problems((*at, "formula"), step.formula, level, rank, sums=not level, where=step.where)):
        yield from problems
        return
    try:
        amended = in_force(equation_of(step, checks.method), checks.edition).expression
        found = checks.problems(at, amended, level, rank, sums=not level, where=step.where)
        mistakes = [problem.message for problem in found] if step.equation in checks.edition.equations else []
    except FormulaError as mistake:
        mistakes = [mistake.message]
    yield from (Problem((*at, "equation"), AMENDED.format(number=step.equation, mistake=each)) for each in mistakes)
    if isinstance(step.biomass, str):
        yield from checks.problems((*at, "biomass"), step.biomass, level, rank, sums=not level)
    if not (step.additive or level):
        yield Problem((*at, "for_each"), MISSING)
    if step.emits:
        yield from _emission(checks, step, at)
    elif step.biomass:
        yield Problem((*at, "emits"), MISSING)


def _emission(checks: FormulaChecks, step: StepSpec, at: Path) -> Problems:
    known = _gases(checks.edition)
    named = checks.symbols.input(step.emits, [step.for_each])
    choice = (
        named.spec if named and isinstance(named.spec, InputSpec) and named.spec.type in ("gas", "choice") else None
    )
    gases = list(options_of(choice, checks.edition)) if choice else [step.emits]
    if unknown := [gas for gas in gases if gas not in (*known, BIOMASS, MEMO, LITRES)]:
        yield from not_among((*at, "emits"), unknown[0], [BIOMASS, MEMO, *known])
        return
    try:
        for gas in gases:
            size_of_unit(step.unit, gas)
    except TextError as refusal:
        yield Problem((*at, "unit"), NOT_TONNES.format(refusal=refusal.message))
    if step.biomass and not {"CO2", BIOMASS} & {*gases}:
        yield Problem((*at, "biomass"), ONLY_CO2)
    for word in () if step.process else parse(step.formula).tables:
        table = checks.symbols.tables[checks.symbols.table_named(word) or ""]
        if fuel_input(table.inputs):
            yield Problem((*at, "for_each"), BY_FUEL.format(table=table.name))


def _check(checks: FormulaChecks, check: CheckSpec, at: Path) -> Problems:
    yield from _formulas(checks, at, check.for_each, checks.symbols.end, when=check.when)
    if not re.fullmatch("[A-Za-z0-9_]{1,60}", check.code):
        yield Problem((*at, "code"), BAD_CODE)
    if check.field and not checks.symbols.input(check.field, [check.for_each]):
        table = checks.symbols.tables.get(check.for_each)
        names = [item.name for item in [*checks.method.inputs, *(table.inputs if table else [])]]
        yield from not_among((*at, "field"), check.field, names)
    if check.if_verified and check.severity != "breach":
        yield Problem((*at, "if_verified"), ONLY_A_BREACH)


def _formulas(checks: FormulaChecks, at: Path, level: str, before: int, **formulas: str) -> Problems:
    if level and level not in checks.symbols.tables:
        yield from not_among((*at, "for_each"), level, checks.symbols.tables)
        return
    for key, formula in formulas.items():
        yield from checks.problems((*at, key), formula, level, before, sums=not level) if formula else ()


def _gases(edition: Edition) -> list[str]:
    if edition.regime == GREENHOUSE_GASES:
        return list(edition.rows(SCHEDULE))
    return ["CO2", *(key for table in edition.all_tables().values() for key in table.rows)]
