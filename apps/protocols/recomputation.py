"""Whether a frozen declaration still gives the figures that were signed."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.calculate import calculate, read_result
from apps.protocols.declaration import DeclarationFile
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.reader import FileOpener
from apps.protocols.engine.results import Cell, Result
from apps.protocols.fixes import DUTY_FIX, fixes_since
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import BIOMASS_CO2, MEMO_CO2, without_residue

MOST_ERRORS_GIVEN = 5

NOW_ASKS = Text("It would now be asked: {what}", "La question serait maintenant posée : {what}")
NOT_FROZEN = Text("The file holds no signed figures.", "Le fichier ne contient aucun résultat signé.")


class Difference(Struct):
    figure: Text
    signed: Cell
    recomputed: Cell


class Recomputation(Struct):
    """`release` calculated the signed figures. With no `differences`, every one of them is found again."""

    release: str
    differences: list[Difference]
    reasons: list[Text]


def frozen_parts(declaration: DeclarationFile) -> tuple[Edition, Result]:
    try:
        frozen = declaration.frozen or {}
        return read_edition(frozen["edition"]), read_result(frozen["result"])
    except TextError:
        raise
    except (KeyError, TypeError, ValueError):
        raise TextError(NOT_FROZEN) from None


def recompute(declaration: DeclarationFile, open_file: FileOpener) -> Recomputation:
    """Calculate from the frozen inputs and edition alone."""
    edition, result = frozen_parts(declaration)
    release = str((declaration.frozen or {}).get("engine_version", ""))[:20]
    again = calculate(declaration, edition, open_file=open_file)
    signed, fresh = dict(_figures(result)), dict(_figures(again))
    if any(old.calculated and not new.calculated for old, new in zip(result.sources, again.sources, strict=False)):
        # Totals that leave out a source are no figures to set beside the signed ones.
        fresh = {key: value for key, value in fresh.items() if key[0]}
    changed = [key for key in signed | fresh if signed.get(key) != fresh.get(key)]
    numbers = {number for number, _ in changed}
    sources = [pair for n, pair in enumerate(zip(declaration.sources, result.sources, strict=False), 1) if n in numbers]
    reasons = [fix.words for fix in fixes_since(release) if any(fix.concerns(*pair) for pair in sources)]
    if numbers == {0} and DUTY_FIX in fixes_since(release) and any(past.provisional for past in declaration.history):
        reasons.append(DUTY_FIX.words)
    errors = [found for found in again.findings if found.severity == "error" and changed][:MOST_ERRORS_GIVEN]
    reasons += [NOW_ASKS.format(what=Text.join(filter(None, [found.source, found.message]), " — ")) for found in errors]
    return Recomputation(release, [Difference(key[1], signed.get(key), fresh.get(key)) for key in changed], reasons)


def have_same_figures(one: Result, other: Result) -> bool:
    return dict(_figures(one)) == dict(_figures(other))


def _figures(result: Result) -> Iterator[tuple[tuple[int, Text], Cell]]:
    for item in result.figures():
        yield (0, item.label), without_residue(item.value) if isinstance(item.value, Decimal) else item.value
    for number, source in enumerate(result.sources, 1):
        amounts = {Text.of(gas_name(gas)): tonnes for gas, tonnes in source.gases.items()}
        for label, tonnes in (amounts | {BIOMASS_CO2: source.biomass_co2, MEMO_CO2: source.memo_co2}).items():
            if tonnes:
                yield (number, Text.join([source.name, label])), without_residue(tonnes)
