"""Values that a system writes where a reading failed. A stack's method has further checks of its own."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.common.patterns import deferred
from apps.common.reading_numbers import LARGEST
from apps.common.tabular.cells import as_text
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.text import Text

_MOST_CODES = 100
_SCIENTIFIC = deferred(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?(?:e[-+]?[0-9]+)?|inf(?:inity)?)", re.IGNORECASE)
_NINES = deferred(r"-9{3,}(?:\.9*0*)?|9{4,}(?:\.9*0*)?")
# The product's own limit: nines are asked about where their odds of coming by chance are under one in so many.
_ODDS = 1000

VAST = Text(
    "Column “{title}” holds values that no measurement can have: {cells}. Systems write such a fault code where a "
    "reading failed.",
    "La colonne « {title} » contient des valeurs qu’aucune mesure ne peut avoir : {cells}. Les systèmes écrivent un "
    "tel code de panne quand la mesure a échoué.",
)
ARE_FAULTS = Text("They are fault codes: the values are missing", "Ce sont des codes de panne : les valeurs manquent")
NINES = Text(
    "Column “{title}” holds {cells}. Systems write such a fault code where a reading failed.",
    "La colonne « {title} » contient {cells}. Les systèmes écrivent un tel code de panne quand la mesure a échoué.",
)
ARE_TRUE = Text("They are true amounts", "Ce sont de vraies quantités")


def ask_about_vast_values(inquiry: Inquiry, name: str, cells: set[str]) -> None:
    """Such as 3.4E+38, the largest number that many systems can hold."""
    texts = sorted(filter(_SCIENTIFIC.fullmatch, map(as_text, cells)))
    if vast := [text for text in texts if abs(float(text.replace(",", "."))) > LARGEST][:_MOST_CODES]:
        answers = [answer(ARE_FAULTS, values={name: dict.fromkeys(vast, "")})]
        text = VAST.format(title=inquiry.title(name), cells=quoted(vast))
        inquiry.ask(f"faults:{name}", text, answers, [inquiry.columns[name]])


def ask_about_nines(inquiry: Inquiry, name: str, cells: Sequence[str], amounts: Sequence[Any]) -> None:
    """Among many rows of about that size, 9999 is an amount like any other."""
    numbers = {cell: amount for cell, amount in zip(cells, amounts, strict=True) if isinstance(amount, Decimal)}
    codes = [cell for cell, amount in numbers.items() if _NINES.fullmatch(f"{amount:f}")][:_MOST_CODES]
    found = []
    for cell in codes:
        code = numbers[cell]
        near = sum(code / 2 < other < code * 2 and other != code for other in numbers.values())
        if code < 0 or near * _ODDS < code:
            found.append(as_text(cell))
    if found:
        key, text = f"rows:nines:{name}", NINES.format(title=inquiry.title(name), cells=quoted(found))
        answers = [answer(ARE_FAULTS, values={name: dict.fromkeys(found, "")}), answer(ARE_TRUE, confirmed=[key])]
        inquiry.ask(key, text, answers, [inquiry.columns[name]])
