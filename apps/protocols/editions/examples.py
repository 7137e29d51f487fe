"""Trying a method on its own worked examples."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import Example
from apps.protocols.engine.problems import Path, Problem
from apps.protocols.engine.registry import spec_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.result import FUEL_DISTRIBUTION
from apps.protocols.values import ZERO

# The product's own allowances: for a division's last digits, and the most that rounding an answer may hide.
EXACT, ROUNDED = Decimal("1e-9"), Decimal("5e-4")

WRONG = Text("The method gives {found} t, not {expected} t.", "La méthode donne {found} t, et non {expected} t.")
NOT_FOUND = Text("The method does not give the finding “{code}”.", "La méthode ne donne pas le constat « {code} ».")
FOUND = Text("The method gives the finding “{code}”.", "La méthode donne le constat « {code} ».")
EXPECTS_NOTHING = Text(
    "Give the tonnes or the findings that this example must have.",
    "Donnez les tonnes ou les constats que cet exemple doit donner.",
)
NO_EXAMPLE = Text(
    "Give at least one worked example with its tonnes.", "Donnez au moins un exemple de calcul, avec ses tonnes."
)
NO_VOLUME = Text(
    "A distributor’s duties depend on its volume. Add a step whose result is the litres of fuel distributed.",
    "Les obligations d’un distributeur dépendent de son volume. Ajoutez une étape dont le résultat est le nombre de "
    "litres distribués.",
)


class Outcome(Struct, frozen=True):
    example: Example
    result: SourceResult
    problems: list[Problem]


def run_examples(edition: Edition, key: str) -> list[Outcome]:
    method, outcomes = spec_in(edition, key), []
    for number, example in enumerate(method.examples if method else [], 1):
        result = calculate_source(key, example.inputs, edition, year_of(example, edition))
        path = ("methods", key, "examples", str(number))
        outcomes.append(Outcome(example, result, list(_problems(example, result, path))))
    return outcomes


def year_of(example: Example, edition: Edition) -> int:
    return example.report_year if example.report_year and 1900 <= example.report_year <= 2200 else edition.first_year


def example_problems(edition: Edition, base: Edition | None = None, *, required: bool = False) -> list[Problem]:
    """For the methods that `edition` adds or changes. An older example holds the figures of its own time.

    `required` adds what only publishing calls for.
    """
    problems = []
    for key, method in edition.methods.items():
        if method and not (base and method == spec_in(base, key)):
            found = [problem for outcome in run_examples(edition, key) for problem in outcome.problems]
            problems += [problem for problem in found if required or problem.message is not NO_VOLUME]
            if required and method.steps and not any(_amounts(example) for example in method.examples):
                problems.append(Problem(("methods", key, "examples"), NO_EXAMPLE))
    return problems


def _problems(example: Example, result: SourceResult, path: Path) -> Iterator[Problem]:
    findings = [*result.findings, *result.findings_if_verified]
    codes, amounts = {found.code for found in findings}, _amounts(example)
    if not (amounts or example.findings or example.no_findings):
        yield Problem(path, EXPECTS_NOTHING)
    if errors := [found for found in findings if found.severity == "error" and found.code not in example.findings]:
        yield from (Problem((*path, "inputs"), found.message) for found in errors[:3])
        return
    if result.category == FUEL_DISTRIBUTION and result.gases and not result.distributed_litres:
        yield Problem(path, NO_VOLUME)
    for keys, expected in amounts.items():
        found = result.gases.get(keys[1], ZERO) if keys[1:] else getattr(result, keys[0])
        if not _agrees(found, expected):
            yield Problem((*path, *keys), WRONG.format(found=_shown(found), expected=_shown(expected)))
    yield from (Problem((*path, "findings"), NOT_FOUND.format(code=c)) for c in example.findings if c not in codes)
    yield from (Problem((*path, "no_findings"), FOUND.format(code=c)) for c in example.no_findings if c in codes)


def _amounts(example: Example) -> dict[Path, Decimal]:
    amounts: dict[Path, Decimal | None] = {("gases", gas): tonnes for gas, tonnes in example.gases.items()}
    amounts |= {("biomass_co2",): example.biomass_co2, ("memo_co2",): example.memo_co2}
    return {keys: tonnes for keys, tonnes in amounts.items() if tonnes is not None}


def _agrees(found: Decimal, expected: Decimal) -> bool:
    """An answer may be rounded, to four figures or more."""
    gap, last_place = abs(found - expected), Decimal(1).scaleb(min(int(expected.as_tuple().exponent), 0))
    return gap <= abs(expected) * EXACT or gap <= min(last_place / 2, abs(expected) * ROUNDED)


def _shown(tonnes: Decimal) -> Text:
    written = f"{round(tonnes, 12).normalize():f}"
    return Text(written, written.replace(".", ","))
