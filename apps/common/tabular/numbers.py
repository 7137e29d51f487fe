"""Columns of numbers. What one cell leaves open, such as `1,234`, the others may settle."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal, InvalidOperation, Overflow, Rounded

from apps.common.patterns import deferred
from apps.common.reading_numbers import LARGEST, MOST_DECIMALS, DecimalMark, read_amount, with_unit
from apps.common.tabular.cells import Stored, as_text
from apps.common.tabular.questions import AmbiguityError, Question
from apps.common.tabular.scaled import read_scaled
from apps.common.text import Text, TextError

# A number; nothing; or text, which is either a number with its own unit or no number at all.
Amount = Decimal | str | None

NO_VALUE = frozenset({"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "n/d", "nd", "n.d.",
                      "s/o", "s.o.", "s. o."})  # fmt: skip
_IN_DOUBT = deferred(r"^[^\S\n]*(?:[-+−–(] ?)?([1-9][0-9]{0,2}[.,][0-9]{3})(?![0-9.,eE]|\s[0-9])")
_MAYBE_IN_DOUBT = {mark: deferred(rf"[{mark}][0-9]{{3}}(?![0-9])") for mark in ".,"}
_DIGITS = deferred(r"\s*[-+−(]?([0-9.,][0-9.,\s'’]*)")
_FIGURE = deferred(r"[-+−($<]?\s?[.,]?[0-9][0-9.,\s'’]*(?:[eE][-+]?[0-9]+)?(?:[-)$]|[^\W\d][\w/³]{0,5}|%)?")
# Refuses any number near the limits on size and digits, which is then read with care.
_WITHIN_LIMITS = Context(
    MOST_DECIMALS, Emin=-1, Emax=LARGEST.adjusted() - 1, traps=[InvalidOperation, Overflow, Rounded]
)

WHICH_MARK = Text(
    "In column “{column}”, “{cell}” may be read in two ways.",
    "Dans la colonne « {column} », « {cell} » peut se lire de deux façons.",
)
COMMA = Text("The comma marks decimals: {number}", "La virgule marque les décimales : {number}")
POINT = Text("The point marks decimals: {number}", "Le point marque les décimales : {number}")


def read_numbers(
    cells: Sequence[str],
    title: str,
    mark: DecimalMark | None = None,
    file: Sequence[Sequence[str]] = (),
    as_counts: bool = False,
) -> Sequence[Amount]:
    """`file` holds all the file's columns of numbers. Raises `AmbiguityError`.

    The answer is a list, unless `as_counts` lets plain numbers be `Scaled`.
    """
    # In most files no cell has a comma or a second point, and there is nothing to settle.
    if mark is None and not _has_comma_elsewhere(cells, file) and (plain := _plain_numbers(cells, as_counts)):
        return plain
    text = "\n".join(cells)
    mark = mark or _settle(cells, text, title, file)
    if mark == ".":
        plain = _plain_numbers(cells, as_counts)
    else:
        plain = None if "." in text else _plain_numbers([cell.replace(",", ".") for cell in cells], as_counts)
    return [read_cell(cell, mark) for cell in cells] if plain is None else plain


def check_points(cells: Sequence[str], title: str, file: Sequence[Sequence[str]]) -> None:
    """Where commas usually mark decimals, `912.340` in every row may be thousands. Raises `AmbiguityError`."""
    filled = [cell for cell in cells if cell.strip()]
    if len(filled) > 2 and all(_in_doubt(cell, ".") for cell in filled) and not any(map(_evidence, file)):
        raise _which_mark(filled[0].strip(), title)


def is_figure(cell: str) -> bool:
    """A number, perhaps with a sign or a unit. A date is none."""
    return bool(_FIGURE.fullmatch(as_text(cell)[:100]))


def _has_comma_elsewhere(cells: Sequence[str], file: Sequence[Sequence[str]]) -> bool:
    return any("," in "".join(other) for other in file if other is not cells)


def _plain_numbers(cells: Sequence[str], as_counts: bool) -> Sequence[Amount] | None:
    if as_counts and (counts := read_scaled(cells)) is not None:
        return counts
    if "".join(cells).encode().translate(None, b"0123456789.-"):
        return None
    read = _WITHIN_LIMITS.copy().create_decimal
    try:
        return [*map(read, cells)] if all(cells) else [read(cell) if cell else None for cell in cells]
    except ArithmeticError:
        return None


def read_cell(cell: str, mark: DecimalMark) -> Amount:
    text = as_text(cell)
    if text.casefold() in NO_VALUE:
        return None
    grouped_by_point = mark == "," and not isinstance(cell, Stored) and _in_doubt(text, ".")
    try:
        number, unit = read_amount(text.replace(".", "", 1) if grouped_by_point else text, mark)
    except TextError:
        return text
    if not unit:
        return number
    return with_unit(number, unit) if unit[0].isalnum() or unit[0] == "%" else text


def _settle(cells: Sequence[str], text: str, title: str, file: Sequence[Sequence[str]]) -> DecimalMark:
    may_doubt = any(pattern.search(text) for pattern in _MAYBE_IN_DOUBT.values())
    doubtful = next((c for c in cells if not isinstance(c, Stored) and _in_doubt(c, ".,")), "") if may_doubt else ""
    if not doubtful:
        return "," if "," in text else "."
    shown = _evidence(cells) or set().union(*map(_evidence, file))
    has_comma = next((c for c in cells if not isinstance(c, Stored) and _in_doubt(c, ",")), "") if "," in text else ""
    has_point = "." in text and any(not isinstance(c, Stored) and _in_doubt(c, ".") for c in cells)
    if shown == {"."} or (not shown and not has_comma):
        return "."
    # A point is taken for thousands only where some cell plainly uses it so.
    if shown == {","} and (not has_point or any(re.search(r"\.[0-9]{3}[.,]", "\n".join(c)) for c in (cells, *file))):
        return ","
    raise _which_mark((has_comma or doubtful).strip(), title)


def _which_mark(example: str, title: str) -> AmbiguityError:
    as_read = {mark: str(read_cell(example, mark)) for mark in (",", ".")}
    options = {",": COMMA.format(number=_spelled(as_read[","])), ".": POINT.format(number=_spelled(as_read["."]))}
    asked = WHICH_MARK.format(column=title, cell=example[:40])
    return AmbiguityError(Question.choosing("decimal_mark", asked, options))


def _spelled(amount: str) -> Text:
    if "." in amount:
        return Text("a little over {n}", "un peu plus de {n}").format(n=amount.partition(".")[0])
    return Text.of(amount)


def _in_doubt(cell: str, marks: str) -> bool:
    return bool((found := _IN_DOUBT.match(cell)) and found[1][-4] in marks)


def _evidence(cells: Sequence[str]) -> set[str]:
    """The marks that some cells plainly use for decimals."""
    shown = set()
    for cell in {cell for cell in cells if not isinstance(cell, Stored)}:
        digits = _DIGITS.match(cell)
        marks = re.findall(r"[.,]", digits[1]) if digits and not _IN_DOUBT.match(cell) else []
        if marks:
            repeated = marks.count(marks[-1]) > 1
            shown.add({",": ".", ".": ","}[marks[-1]] if repeated else marks[-1])
    return shown
