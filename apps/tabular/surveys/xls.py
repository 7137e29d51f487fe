"""Excel 97-2003: BIFF8 records, in the `Workbook` stream of a compound file."""

from collections.abc import Callable, Iterator
from functools import partial
from struct import iter_unpack, unpack_from

from apps.tabular.surveys import BUILT_IN_PERCENTS, Survey, is_percent_format

_FORMULA, _END, _SHEET, _MANY_NUMBERS, _STYLE = 0x0006, 0x000A, 0x0085, 0x00BD, 0x00E0
_NUMBER, _BOOLEAN_OR_ERROR, _SHORT_NUMBER, _FORMAT, _SHARED_TEXT = 0x0203, 0x0205, 0x027E, 0x041E, 0x00FD
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_LAST_SECTOR = 0xFFFFFFFA


def surveys(content: bytes) -> dict[int, Callable[[], Survey]]:
    stream = _workbook_stream(content)
    formats, styles, starts = set(BUILT_IN_PERCENTS), [], []
    for kind, data in _records(stream, 0):
        if kind == _FORMAT and is_percent_format(data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "ignore")):
            formats.add(unpack_from("<H", data)[0])
        elif kind == _STYLE:
            styles.append(unpack_from("<H", data, 2)[0])
        elif kind == _SHEET:
            starts.append(unpack_from("<I", data)[0])
    percent_styles = {index for index, number_format in enumerate(styles) if number_format in formats}
    return {index: partial(_survey, stream, start, percent_styles) for index, start in enumerate(starts)}


def _survey(stream: bytes, start: int, percent_styles: set[int]) -> Survey:
    survey = Survey()
    for kind, data in _records(stream, start):
        if kind not in (_FORMULA, _MANY_NUMBERS, _NUMBER, _BOOLEAN_OR_ERROR, _SHORT_NUMBER, _SHARED_TEXT):
            continue
        row, column, style = unpack_from("<HHH", data)
        survey.reach(row, column)
        if kind == _BOOLEAN_OR_ERROR and data[7]:
            survey.add_fault(row, column, _ERRORS.get(data[6], "#N/A"))
        elif kind == _FORMULA and data[12:14] == b"\xff\xff" and data[6] == 2:
            survey.add_fault(row, column, _ERRORS.get(data[8], "#N/A"))
        styles = [each for each, _ in iter_unpack("<HI", data[4:-2])] if kind == _MANY_NUMBERS else [style]
        for offset, each in enumerate(styles):
            if each in percent_styles:
                survey.add_percent(row, column + offset)
    return survey


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, position)
        if kind == _END:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    size = 1 << min(unpack_from("<H", content, 30)[0], 12)
    directory_start, _, short_below, short_table_start, _, more, _ = unpack_from("<7I", content, 48)
    sectors = content[size:]
    listed = _numbers(content[76:512])
    for _ in range(len(content) // size):
        if more >= _LAST_SECTOR:
            break
        *others, more = _numbers(sectors[more * size : (more + 1) * size])
        listed += others
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in listed[: len(content) // size]))
    directory = _chain(sectors, size, table, directory_start)
    entries = {
        directory[at : at + 64].decode("utf-16-le", "ignore").partition("\0")[0].lower(): unpack_from(
            "<II", directory, at + 116
        )
        for at in range(0, len(directory), 128)
    }
    start, length = entries.get("workbook") or entries["book"]
    if length >= short_below:
        return _chain(sectors, size, table, start)
    short_sectors = _chain(sectors, size, table, unpack_from("<I", directory, 116)[0])
    return _chain(short_sectors, 64, _numbers(_chain(sectors, size, table, short_table_start)), start)


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data)]


def _chain(sectors: bytes, size: int, table: list[int], number: int) -> bytes:
    parts: dict[int, bytes] = {}
    while number < _LAST_SECTOR and number not in parts:
        parts[number] = sectors[number * size : (number + 1) * size]
        number = table[number]
    return b"".join(parts.values())
