"""One source's result, which depends only on its method, its inputs, the edition and the year."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal, localcontext
from typing import Any

from apps.common.text import Text, TextError
from apps.protocols.engine.as_written import as_written
from apps.protocols.engine.calculation import Calculation
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.eligibility import check_eligibility
from apps.protocols.engine.file_tables.opening import ExtractStore
from apps.protocols.engine.findings import Findings, finding
from apps.protocols.engine.followed_inputs import follow_inputs
from apps.protocols.engine.grids import as_entered
from apps.protocols.engine.inputs import Inputs, MissingValueError, Rows
from apps.protocols.engine.reader import REQUIRED, FileOpener, Reader
from apps.protocols.engine.registry import find_method, method_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.scope import Scope
from apps.protocols.values import ARITHMETIC, ZERO

# Far above the world's yearly emissions: only a wrong input gets here.
MOST_TONNES = Decimal("1e12")

UNKNOWN_METHOD = Text(
    "“{method}” is not a method of this report.", "« {method} » n’est pas une méthode de cette déclaration."
)
NOT_YET = Text("Edition {edition} does not have this method.", "L’édition {edition} ne prévoit pas cette méthode.")
RETIRED = Text(
    "Edition {edition} withdraws this method. What was entered is kept. Change the source’s method, or remove the "
    "source if it is no longer to be declared.",
    "L’édition {edition} retire cette méthode. Ce qui a été saisi est conservé. Changez la méthode de la source, ou "
    "retirez la source si elle n’est plus à déclarer.",
)
FAULTY = Text(
    "Edition {edition} has a mistake in this method, which cannot be used.",
    "L’édition {edition} comporte une erreur dans cette méthode, qui ne peut pas être utilisée.",
)
NOT_CALCULABLE = Text(
    "These values lead to a division by zero, or to no number at all. Check those that the equation divides by.",
    "Ces valeurs mènent à une division par zéro ou à aucun nombre. Vérifiez celles par lesquelles l’équation divise.",
)
NEGATIVE = Text(
    "The calculation gives {tonnes} t of {gas}: more leaves than enters. Check the quantities and contents.",
    "Le calcul donne {tonnes} t de {gas} : il en sort plus qu’il n’en entre. Vérifiez les quantités et les teneurs.",
)
ABSURD = Text(
    "The calculation gives more than 10¹² t of {gas}. Check the values and their units.",
    "Le calcul donne plus de 10¹² t de {gas}. Vérifiez les valeurs et leurs unités.",
)


def calculate_source(
    method_key: str,
    raw_inputs: Any,
    edition: Edition,
    year: int,
    open_file: FileOpener | None = None,
    store: ExtractStore | None = None,
    reader: Callable[[Findings, FileOpener | None, ExtractStore | None], Reader] = Reader,
) -> SourceResult:
    """Bad input ends in findings, never in an exception."""
    method = method_in(edition, method_key)
    if method is None:
        return _not_offered(method_key, raw_inputs, edition)

    def blank() -> SourceResult:
        return SourceResult(
            method=method.key, title=method.title, protocol=method.protocol.number, citation=method.citation
        )

    calc = Calculation(edition, year, blank())
    with guarded(calc):
        inputs = reader(calc, open_file, store).read(method.inputs, raw_inputs, Scope(edition, year, {}))
        calc.result.entered, calc.result.tables = as_entered(inputs)
        follow_inputs(inputs)
        if not calc.has_error:
            method.calculate(calc, inputs)
            if not (burnt := calc.result.fuels) or method.monitored:
                check_eligibility(calc, method.keys_borrowed(), inputs, [None])
            else:
                check_eligibility(calc, method.keys_borrowed(), inputs, [use for use in burnt if use.quantity != 0])
            calc.result.calculated = _is_sound(calc)
        _release_tables(inputs)
    result = calc.result
    if not result.calculated:
        result = blank()
        result.entered, result.tables = calc.result.entered, calc.result.tables
    result.gases = {gas: tonnes for gas, tonnes in result.gases.items() if tonnes}
    result.trace, result.factors, result.findings = calc.trace, list(calc.factors), calc.all()
    return result


def _release_tables(inputs: Inputs) -> None:
    """Rows and their scope refer to each other, so a year of readings would stay in memory until a full collection."""
    for value in inputs.scope.values.values():
        if isinstance(value, Rows):
            value.columns = {}


def _not_offered(key: str, raw_inputs: Any, edition: Edition) -> SourceResult:
    shipped = find_method(key)
    shipped = shipped if shipped and shipped.protocol.regime == edition.regime else None
    keys = shipped.keys_borrowed() if shipped else [key]
    if edition.methods.get(key):
        message = FAULTY
    elif any(each in edition.methods and edition.methods[each] is None for each in keys):
        message = RETIRED
    else:
        message = NOT_YET if shipped else UNKNOWN_METHOD
    found = finding("error", "unknown_method", message.format(method=key[:60], edition=edition.id))
    result = SourceResult(method=key, title=shipped.title if shipped else Text.of(key), findings=[found])
    if message is RETIRED:
        # The filer needs these values in view, to enter them under another method.
        result.entered, result.tables = as_written(raw_inputs, shipped.inputs if shipped else Inputs)
    return result


@contextmanager
def guarded(findings: Findings) -> Iterator[None]:
    """Fix the precision, and turn what bad input can raise into findings."""
    try:
        with localcontext(ARITHMETIC):
            yield
    except MissingValueError as missing:
        findings.error("invalid_input", missing.message or REQUIRED, place=missing.place)
    except TextError as problem:
        findings.error("invalid_input", problem.message)
    except ArithmeticError:
        findings.error("not_calculable", NOT_CALCULABLE)


def _is_sound(calc: Calculation) -> bool:
    result, sound = calc.result, True
    for gas, tonnes in [*result.gases.items(), ("CO2", result.biomass_co2), ("CO2", abs(result.memo_co2))]:
        if tonnes < ZERO:
            calc.error("negative_emissions", NEGATIVE.format(tonnes=tonnes, gas=gas), result.citation)
        elif tonnes > MOST_TONNES:
            calc.error("invalid_input", ABSURD.format(gas=gas))
        sound = sound and ZERO <= tonnes <= MOST_TONNES
    return sound
