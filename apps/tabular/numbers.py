"""Columns of numbers. What one cell leaves open, such as `1,234`, the others may settle."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal, InvalidOperation, Overflow, Rounded

import msgspec

from apps.common.reading_numbers import LARGEST, MOST_DECIMALS, DecimalMark, read_amount, with_unit
from apps.common.text import Text, TextError
from apps.tabular.cells import Stored, as_text
from apps.tabular.questions import AmbiguityError, Question
from apps.tabular.scaled import Scaled

# A number; nothing; or text, which is either a number with its own unit or no number at all.
Amount = Decimal | str | None

NO_VALUE = frozenset({"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "n/d", "nd", "n.d.",
                      "s/o", "s.o.", "s. o."})  # fmt: skip
_IN_DOUBT = re.compile(r"^[^\S\n]*[-+]?([1-9][0-9]{0,2}[.,][0-9]{3})(?![0-9.,eE]|\s[0-9])")
_MAYBE_IN_DOUBT = {mark: re.compile(rf"[{mark}][0-9]{{3}}(?![0-9])") for mark in ".,"}
_DIGITS = re.compile(r"\s*[-+]?([0-9.,][0-9.,\s'’]*)")
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_EVEN = re.compile(r"[0-9]+(?:(?P<point>[.,])(?P<decimals>[0-9]{1,12}))?")
_LEADING_ZEROS = re.compile(rb"\n00*(?=[0-9])")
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
    cells: Sequence[str], title: str, mark: DecimalMark | None = None, file: Sequence[Sequence[str]] = ()
) -> list[Amount]:
    """`file` holds all the file's columns of numbers. Raises `AmbiguityError`."""
    text = "\n".join(cells)
    # In most files no cell has a comma or a second point, and there is nothing to settle.
    if mark is None and "," not in text and not _has_comma_elsewhere(cells, file):
        plain = _plain_numbers(cells, text)
        if plain is not None:
            return plain
    mark = mark or _settle(cells, text, title, file)
    if mark == ".":
        plain = _plain_numbers(cells, text)
    else:
        plain = None if "." in text else _plain_numbers([cell.replace(",", ".") for cell in cells], text)
    return [read_cell(cell, mark) for cell in cells] if plain is None else plain


def read_evenly(cells: Sequence[str], mark: DecimalMark | None, file: Sequence[Sequence[str]]) -> Scaled | None:
    """What `read_numbers` gives, sooner, if all the cells are blank or have as many decimals, as instruments print."""
    first = _EVEN.fullmatch(next(filter(None, cells), ""))
    if not first:
        return None
    point, places = first["point"] or "", len(first["decimals"] or "")
    # Before three digits, either mark could also be one of thousands.
    is_settled = point == (mark or ("" if _has_comma_elsewhere(cells, file) else "."))
    if point and not is_settled and (mark or places == 3):
        return None
    text, blanks = "\n{}\n".format("\n".join(cells)).encode(), 0 if all(cells) else cells.count("")
    shape, end = text.translate(_DIGITS_AS_ZEROS), f"0{point}{'0' * places}\n".encode()
    marks = shape.translate(None, b"0")
    expected = (len(cells) - blanks, len(cells) + 1, len(cells) + 1 + len(point) * (len(cells) - blanks))
    if (shape.count(end), marks.count(b"\n"), len(marks)) != expected or b"0" * 14 in shape:
        return None
    # A JSON parser reads whole numbers several times faster than `int` does.
    digits = _LEADING_ZEROS.sub(b"\n", text.translate(None, point.encode()))
    listed = re.sub(rb"\n(?=\n)", b"\nnull", digits) if blanks else digits
    return Scaled(msgspec.json.decode(b"[%b]" % listed[1:-1].replace(b"\n", b",")), Decimal(1).scaleb(-places))


def _has_comma_elsewhere(cells: Sequence[str], file: Sequence[Sequence[str]]) -> bool:
    return any("," in "".join(other) for other in file if other is not cells)


def _plain_numbers(cells: Sequence[str], text: str) -> list[Amount] | None:
    if text.encode().translate(None, b"0123456789.,-\n"):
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
    example = (has_comma or doubtful).strip()
    as_read = {mark: str(read_cell(example, mark)) for mark in (",", ".")}
    options = {",": COMMA.format(number=_spelled(as_read[","])), ".": POINT.format(number=_spelled(as_read["."]))}
    asked = WHICH_MARK.format(column=title, cell=example[:40])
    raise AmbiguityError(Question.choosing("decimal_mark", asked, options))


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
