"""The product's own limits, which keep the cost of reading a file in proportion to its size."""

from decimal import Decimal

from apps.common.text import Text, TextError

LARGEST_FILE = 100 * 1024**2
LARGEST_UNPACKED = 1024**3
LONGEST_LINE = 1024**2
MOST_ROWS = 2_000_000
# A row read on its own takes a hundred times as long as one read by column, and these take nearly 1 GB.
MOST_ROWS_READ_SINGLY = 250_000
MOST_COLUMNS = 16_384
MOST_CELLS = 30_000_000
MOST_SHEETS = 2000
# A spreadsheet's own files shrink about tenfold, and hold less than one cell for each byte.
_UNPACKED_PER_BYTE, _UNPACKED_FOR_ANY_FILE = 150, 8 * 1024**2
_CELLS_PER_BYTE, _CELLS_FOR_ANY_FILE = 10, 300_000

TOO_LARGE = Text("The file is larger than 100 MB.", "Le fichier dépasse 100 Mo.")
TOO_LARGE_UNPACKED = Text(
    "The workbook is larger than 1 GB once unpacked.", "Le classeur dépasse 1 Go une fois décompressé."
)
TOO_MANY_ROWS = Text("The file has more than 2,000,000 rows.", "Le fichier compte plus de 2 000 000 de lignes.")
TOO_MANY_TO_CHECK = Text(
    "The file has more than 250,000 rows that must each be checked. Add them up by day or by month.",
    "Le fichier compte plus de 250 000 lignes à vérifier une à une. Additionnez-les par jour ou par mois.",
)
TOO_MANY_COLUMNS = Text("The file has more than 16,384 columns.", "Le fichier compte plus de 16 384 colonnes.")
TOO_MANY_SHEETS = Text("The workbook has more than 2,000 sheets.", "Le classeur compte plus de 2 000 feuilles.")
TOO_MANY_CELLS = Text("The file has more than {most} cells.", "Le fichier compte plus de {most} cellules.")
LONG_LINE = Text("Row {row} is longer than 1 MB.", "La ligne {row} dépasse 1 Mo.")
OUT_OF_PROPORTION = Text(
    "The file spreads over far more cells than its size accounts for. Copy the table alone into a new file.",
    "Le fichier s’étend sur bien plus de cellules que sa taille ne le justifie. Copiez le tableau seul dans un "
    "nouveau fichier.",
)


def check_extent(rows: int, columns: int) -> None:
    """The header is not counted."""
    if rows > MOST_ROWS + 1:
        raise TextError(TOO_MANY_ROWS)
    if columns > MOST_COLUMNS:
        raise TextError(TOO_MANY_COLUMNS)


def check_read_singly(rows: int) -> None:
    if rows > MOST_ROWS_READ_SINGLY:
        raise TextError(TOO_MANY_TO_CHECK)


def too_many_cells(most: int) -> Text:
    return TOO_MANY_CELLS.format(most=Decimal(most))


def cells_allowed(size: int) -> int:
    """For a file of so many bytes, counting the empty cells that its rows are padded with."""
    return min(_CELLS_FOR_ANY_FILE + _CELLS_PER_BYTE * size, 2 * MOST_CELLS)


def check_spread(cells: int, size: int) -> None:
    if cells > cells_allowed(size):
        raise TextError(OUT_OF_PROPORTION)


def check_unpacked(unpacked: int, size: int) -> None:
    if unpacked > LARGEST_UNPACKED:
        raise TextError(TOO_LARGE_UNPACKED)
    if unpacked > _UNPACKED_FOR_ANY_FILE + _UNPACKED_PER_BYTE * size:
        raise TextError(OUT_OF_PROPORTION)
