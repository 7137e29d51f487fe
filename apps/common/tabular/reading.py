"""A file to sheets. Its content says what it is; its name is not trusted."""

from apps.common.tabular.delimited import TextSheet
from apps.common.tabular.limits import LARGEST_FILE, MOST_CELLS, TOO_LARGE
from apps.common.tabular.sheets import Sheet
from apps.common.text import TextError

EXTENSIONS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")


def read_sheets(content: bytes, encoding: str | None = None, most_cells: int = MOST_CELLS) -> list[Sheet]:
    """Raises `TextError`. `encoding` is for text that is neither Unicode nor Windows-1252."""
    if len(content) > LARGEST_FILE:
        raise TextError(TOO_LARGE)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        # Most files are text, and need not wait for these readers to load.
        from apps.common.tabular.workbooks import read_workbook

        return read_workbook(content, most_cells)
    return [TextSheet(content, encoding, most_cells)]
