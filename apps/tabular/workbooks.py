"""XLSX, XLS and ODS. Calamine gives the values; a survey of each sheet adds what it leaves out."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from apps.common.text import Text, TextError
from apps.tabular.cells import Stored
from apps.tabular.limits import LARGEST_UNPACKED, TOO_LARGE_UNPACKED
from apps.tabular.sheets import Row, Sheet
from apps.tabular.surveys import Survey, ods, xls, xlsx

DAMAGED = Text(
    "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it again as XLSX or CSV.",
    "Le fichier est endommagé ou n’est pas un classeur. Ouvrez-le dans un tableur et enregistrez-le de nouveau en "
    "XLSX ou en CSV.",
)
PROTECTED = Text(
    "The workbook is protected by a password. Save a copy without one.",
    "Le classeur est protégé par un mot de passe. Enregistrez-en une copie qui ne l’est pas.",
)
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ExpatError, struct.error, EOFError, OSError, RuntimeError)


def read_workbook(content: bytes) -> list[Sheet]:
    with _refusing_damage():
        # A survey refuses a sheet that is too large, so it comes before Calamine loads that sheet.
        surveys = _zipped_surveys(content) if content.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        surveys = xls.surveys(content) if surveys is None else surveys
        return [
            WorkbookSheet(book, sheet.name, sheet.visible != SheetVisibleEnum.Visible, surveys[index])
            for index, sheet in enumerate(book.sheets_metadata)
            if index in surveys
        ]


class WorkbookSheet(Sheet):
    def __init__(self, book: CalamineWorkbook, name: str, hidden: bool, survey: Callable[[], Survey]) -> None:
        self.book, self.name, self.hidden, self.make_survey = book, name, hidden, survey

    @cached_property
    def loaded(self) -> tuple[Survey, CalamineSheet]:
        with _refusing_damage():
            return self.make_survey(), self.book.get_sheet_by_name(self.name)

    def height(self) -> int:
        return self.loaded[0].height

    def rows(self) -> Iterator[Row]:
        survey, sheet = self.loaded
        margin, count = [""] * (sheet.start[1] if sheet.start else 0), 0
        with _refusing_damage():
            for count, values in enumerate(sheet.iter_rows() if sheet.start else (), 1):
                yield _completed([*margin, *map(_text, values)], count - 1, survey)
        for index in range(count, max(survey.faults, default=-1) + 1):
            yield _completed([], index, survey)


def _zipped_surveys(content: bytes) -> Mapping[int, Callable[[], Survey]]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise TextError(TOO_LARGE_UNPACKED)
    if archive.testzip():
        raise TextError(DAMAGED)
    return ods.surveys(archive) if "content.xml" in archive.namelist() else xlsx.surveys(archive)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except TextError:
        raise
    except PasswordError:
        raise TextError(PROTECTED) from None
    except (*_DAMAGE, LookupError, ValueError, OverflowError):
        raise TextError(DAMAGED) from None
    except BaseException as error:
        # Calamine's panics are no subclass of Exception, and their class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise TextError(DAMAGED) from None
        raise


def _completed(row: Row, index: int, survey: Survey) -> Row:
    for column in survey.percents.get(index, ()):
        if column < len(row) and isinstance(row[column], Stored):
            row[column] = Stored(f"{Decimal(row[column]).scaleb(2):f} %")
    for column, fault in survey.faults.get(index, {}).items():
        row += [""] * (column + 1 - len(row))
        row[column] = fault
    return row


def _text(value: str | float | date | time | timedelta) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # The fifteen digits that the spreadsheet shows, without binary residue.
        return Stored(f"{value:.15g}")
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.combine(date.min, time())
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
