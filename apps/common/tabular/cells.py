"""A cell is text. Some kinds of text remember what a workbook said of them."""

from typing import NamedTuple

from apps.common.patterns import deferred
from apps.common.text import Text

FORMULA_START = deferred(r"\s*[=+\-@]|[\t\r]")
_ERROR = deferred(r"#[A-ZÉ/0_]{3,12}[!?]?|#{3,}|Err ?:\d{3}")

ERROR_CELL = Text(
    "The cell holds the spreadsheet error {error}. Correct it in the file.",
    "La cellule contient l’erreur de tableur {error}. Corrigez-la dans le fichier.",
)
NO_SAVED_VALUE = Text(
    "The cell holds a formula with no saved value. Open the file in a spreadsheet and save it again.",
    "La cellule contient une formule sans valeur enregistrée. Ouvrez le fichier dans un tableur et enregistrez-le de "
    "nouveau.",
)


class Stored(str):
    """A number that a workbook holds as a number: its point marks decimals, whatever the language."""

    __slots__ = ()


class NumberFormat(NamedTuple):
    """What a format shows beside a number, and by how much it divides it: `#,##0, "k m³"` is ("k m³", 1000)."""

    words: str = ""
    scale: int = 1


PLAIN = NumberFormat()


class Formatted(Stored):
    """A number whose format says something. Its text is the number as stored, not as shown."""

    number_format: NumberFormat


class Unsaved(str):
    """A formula that was never calculated."""

    __slots__ = ()


UNSAVED = Unsaved("=…")


def fault_of(cell: str) -> Text | None:
    if isinstance(cell, Unsaved):
        return NO_SAVED_VALUE
    return ERROR_CELL.format(error=cell.strip()) if _ERROR.fullmatch(cell.strip()) else None


def as_text(cell: str) -> str:
    """Without what keeps a spreadsheet from evaluating it: a leading apostrophe, or ="…"."""
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell[1:]) else cell


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
