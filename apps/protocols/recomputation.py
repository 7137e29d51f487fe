"""Whether a frozen declaration still gives the figures that were signed."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.calculate import calculate, read_result
from apps.protocols.declaration import Declaration
from apps.protocols.editions.model import Edition, read_edition
from apps.protocols.engine.reader import FileOpener
from apps.protocols.engine.results import Cell, Result
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import BIOMASS_CO2, MEMO_CO2, without_residue

NOT_FROZEN = Text("The file holds no signed figures.", "Le fichier ne contient aucun résultat signé.")


class Difference(Struct):
    figure: Text
    signed: Cell
    recomputed: Cell


def frozen_parts(declaration: Declaration) -> tuple[Edition, Result]:
    try:
        frozen = declaration.frozen or {}
        return read_edition(frozen["edition"]), read_result(frozen["result"])
    except TextError:
        raise
    except (KeyError, TypeError, ValueError):
        raise TextError(NOT_FROZEN) from None


def recompute(declaration: Declaration, open_file: FileOpener) -> list[Difference]:
    """Calculate from the frozen inputs and edition alone. An empty answer means that every figure agrees."""
    edition, result = frozen_parts(declaration)
    signed, fresh = dict(_figures(result)), dict(_figures(calculate(declaration, edition, open_file=open_file)))
    return [
        Difference(key[1], signed.get(key), fresh.get(key))
        for key in signed | fresh
        if signed.get(key) != fresh.get(key)
    ]


def _figures(result: Result) -> Iterator[tuple[tuple[int, Text], Cell]]:
    for item in result.figures():
        yield (0, item.label), without_residue(item.value) if isinstance(item.value, Decimal) else item.value
    for number, source in enumerate(result.sources, 1):
        amounts = {Text.of(gas_name(gas)): tonnes for gas, tonnes in source.gases.items()}
        for label, tonnes in (amounts | {BIOMASS_CO2: source.biomass_co2, MEMO_CO2: source.memo_co2}).items():
            if tonnes:
                yield (number, Text.join([source.name, label])), without_residue(tonnes)
