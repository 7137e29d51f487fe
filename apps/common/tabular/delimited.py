"""CSV, TSV and pasted text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Generator, Iterator
from itertools import islice

from apps.common.tabular.limits import (
    LONG_LINE,
    LONGEST_LINE,
    MOST_CELLS,
    MOST_COLUMNS,
    TOO_MANY_COLUMNS,
    check_extent,
    check_spread,
    too_many_cells,
)
from apps.common.tabular.sheets import Block, Row, Sheet, blocks_of
from apps.common.text import Text, TextError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LINES_SAMPLED, _LONGEST_SAMPLE = 200, 100_000
_BLOCK_SIZE = 32_000
_ORDINARY_BYTES = bytes(range(256)).translate(None, b'"\n')

NOT_A_TABLE = Text(
    "The file is not a table. Save it as CSV, XLSX, XLS or ODS.",
    "Le fichier n’est pas un tableau. Enregistrez-le en CSV, XLSX, XLS ou ODS.",
)
BAD_ENCODING = Text(
    "The file cannot be read as {encoding} text. Save it as UTF-8.",
    "Le fichier ne peut pas être lu comme du texte {encoding}. Enregistrez-le en UTF-8.",
)
BAD_QUOTES = Text(
    "Row {row} has a misplaced or unclosed quotation mark, or a cell that is too long.",
    "La ligne {row} contient un guillemet mal placé ou non fermé, ou une cellule trop longue.",
)


class TextSheet(Sheet):
    delimited = True

    def __init__(self, content: bytes, encoding: str | None = None, most_cells: int = MOST_CELLS) -> None:
        # Kept as UTF-8 and decoded line by line, since a StringIO would take four bytes for each character.
        self.content = _as_utf8(content, encoding)
        if self.content.endswith((b"\x1a", b"\x1a\n", b"\x1a\r\n", b"\r", b"\n\n", b"\n\r\n", b"\r\r\n")):
            self.content = self.content.rstrip(b"\x1a\r\n")
        if b"\x00" in self.content or re.match(rb"\s*(<[?!a-zA-Z]|%PDF|\{\s*\")", self.content):
            raise TextError(NOT_A_TABLE)
        self.lines = _count_lines(self.content) - self.content.endswith(b"\n")
        check_extent(self.lines, 1)
        _check_line_lengths(self.content)
        self.delimiter = _delimiter([line[:_LONGEST_SAMPLE] for line in islice(self._text(), _LINES_SAMPLED)])
        if len(self.content) > most_cells and self.lines + self.content.count(self.delimiter.encode()) > most_cells:
            raise TextError(too_many_cells(most_cells))

    def height(self) -> int:
        return self.lines

    def rows(self) -> Iterator[Row]:
        reader = csv.reader(self._text(), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                if len(row) > MOST_COLUMNS:
                    raise TextError(TOO_MANY_COLUMNS)
                yield row
        except csv.Error:
            raise TextError(BAD_QUOTES.format(row=self._first_bad_row())) from None

    def blocks(self, skipped: int, width: int) -> Iterator[Block]:
        """Text that needs no quotes is simply split, in a third of the time that `csv` takes."""
        check_spread(self.lines * width, len(self.content))
        text, delimiter, start = io.TextIOWrapper(io.BytesIO(self.content), "utf-8"), self.delimiter, skipped
        is_simple = _without_quotes("".join(islice(text, skipped)), delimiter) is not None
        while written := text.read(_BLOCK_SIZE) + text.readline():
            written = written.removesuffix("\n")
            if is_simple and (columns := _quoted_columns(written, delimiter, width)):
                yield Block(columns, [], start)
                start += len(columns[0])
            elif is_simple and (lines := _without_quotes(written, delimiter)) is not None:
                start += yield from _split(lines, delimiter, width, start)
            else:
                yield from super().blocks(start, width)
                return

    def _first_bad_row(self) -> int:
        number = 1
        try:
            for _ in csv.reader(self._text(), delimiter=self.delimiter, skipinitialspace=True, strict=True):
                number += 1
        except csv.Error:
            pass
        return number

    def _text(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.content), "utf-8", newline="")


def _count_lines(content: bytes) -> int:
    returns = content.count(b"\r") - content.count(b"\r\n") if b"\r" in content else 0
    return content.count(b"\n") + returns + 1


def _check_line_lengths(content: bytes) -> None:
    for at in range(0, len(content) - LONGEST_LINE, LONGEST_LINE):
        if all(content.find(end, at, at + LONGEST_LINE) < 0 for end in (b"\n", b"\r")):
            raise TextError(LONG_LINE.format(row=_count_lines(content[:at])))


def _split(lines: str, delimiter: str, width: int, start: int) -> Generator[Block, None, int]:
    """It ends with the number of lines."""
    # Line ends become cells of their own, which fall in one column only if every row has its width.
    marked = lines.replace("\n", f"{delimiter}\n{delimiter}")
    cells, ends = marked.split(delimiter), (len(marked) - len(lines)) // 2
    if len(cells) == ends * (width + 1) + width and cells[width :: width + 1].count("\n") == ends:
        yield Block([cells[index :: width + 1] for index in range(width)], [], start)
    else:
        yield from blocks_of(enumerate((line.split(delimiter) for line in lines.split("\n")), start), width)
    return ends + 1


def _quoted_columns(lines: str, delimiter: str, width: int) -> list[list[str]]:
    """Empty unless every cell is in quotes, and every row has its width."""
    if not (lines.startswith('"') and lines.endswith('"')):
        return []
    parts = lines[:-1].split('"')
    between = ([delimiter] * (width - 1) + ["\n"]) * (len(parts) // (2 * width))
    is_regular = len(parts) % (2 * width) == 0 and parts[2::2] == between[:-1]
    return [parts[2 * index + 1 :: 2 * width] for index in range(width)] if is_regular else []


def _without_quotes(lines: str, delimiter: str) -> str | None:
    """None unless each pair of quotes wraps a whole cell that holds no quote, delimiter or line end."""
    if '"' not in lines:
        return lines
    if not delimiter.isascii():
        return None
    content = lines.encode()
    cells = content.replace(delimiter.encode(), b"\n")
    outline = cells.translate(None, _ORDINARY_BYTES)
    pairs = outline.count(b'""')
    opened, closed = cells.count(b'\n"') + cells.startswith(b'"'), cells.count(b'"\n') + cells.endswith(b'"')
    is_simple = outline.count(b'"') == 2 * pairs and opened == closed == pairs
    return content.translate(None, b'"').decode() if is_simple else None


def _as_utf8(content: bytes, encoding: str | None) -> bytes:
    for mark, marked in _MARKS:
        if content.startswith(mark):
            content, encoding = content[len(mark) :], marked
            break
    start = content[:400]
    if not encoding and start.count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if not encoding and content.isascii():
        return content
    try:
        return (content.decode(encoding) if encoding else _decoded(content)).lstrip("\ufeff").encode()
    except (ValueError, LookupError):
        raise TextError(BAD_ENCODING.format(encoding=(encoding or "UTF-8 / Windows-1252")[:40])) from None


def _decoded(content: bytes) -> str:
    """UTF-8 or Windows-1252; or the first with a few characters pasted in from the second."""
    try:
        return content.decode()
    except UnicodeDecodeError:
        text = content.decode(errors="surrogateescape")
    strays = len(content) - len(text.encode(errors="ignore"))
    if strays > len(content) - len(text):
        return content.decode("cp1252")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), text)


def _delimiter(lines: list[str]) -> str:
    """The one that splits most lines alike. The comma comes last, because it also marks decimals."""
    if declared := re.fullmatch(r"\"?sep=([^\r\n\" ])\"?\s*", lines[0] if lines else "", re.IGNORECASE):
        return declared[1]
    unquoted = re.sub(r'"[^"]*"', "", "".join(lines)).splitlines()
    scores = {}
    for delimiter in "\t;|,":
        counts = Counter(line.count(delimiter) for line in unquoted if delimiter in line)
        scores[delimiter] = counts.total() if delimiter != "," else max(counts.values(), default=0)
    best = max(scores.values())
    return next(delimiter for delimiter, score in scores.items() if score * 4 >= best * 3)
