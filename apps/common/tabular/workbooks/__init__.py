"""XLSX, XLS and ODS.

The libraries that read XLSX and ODS either lay out a sheet's whole rectangle or leave out what a sheet hides, so
these two are read as streams of XML.
"""

import io
import zipfile
import zlib
from xml.parsers.expat import ExpatError

from apps.common.tabular.limits import check_unpacked
from apps.common.tabular.sheets import Sheet
from apps.common.tabular.workbooks import ods, xls, xlsx
from apps.common.tabular.workbooks.book import DAMAGED, PROTECTED, Book
from apps.common.text import TextError

_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, OSError, RuntimeError, LookupError, ValueError)
_MOST_PARTS = 50_000


def read_workbook(content: bytes, most_cells: int) -> list[Sheet]:
    book = Book(len(content), most_cells)
    try:
        book = _read_zipped(content, book) if content.startswith(b"PK") else xls.read(content, book)
    except TextError:
        raise
    except (*_DAMAGE, OverflowError):
        raise TextError(DAMAGED) from None
    return [sheet.finished() for sheet in book.sheets]


def _read_zipped(content: bytes, book: Book) -> Book:
    if content.count(b"PK\x01\x02") > _MOST_PARTS:
        raise TextError(DAMAGED)
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = archive.infolist()
    # The other ways of packing are unpacked whole, whatever size the archive declares.
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise TextError(DAMAGED)
    check_unpacked(sum(part.file_size for part in parts), len(content))
    if "content.xml" not in archive.namelist():
        return xlsx.read(archive, book)
    if ods.is_encrypted(archive):
        raise TextError(PROTECTED)
    return ods.read(archive, book)
