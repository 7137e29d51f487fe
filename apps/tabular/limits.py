from apps.common.text import Text, TextError

LARGEST_FILE = 100 * 1024**2
LARGEST_UNPACKED = 1024**3
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
# A workbook's sheet is held as a full rectangle, empty cells included.
MOST_CELLS = 30_000_000

TOO_LARGE = Text("The file is larger than 100 MB.", "Le fichier dépasse 100 Mo.")
TOO_LARGE_UNPACKED = Text(
    "The workbook is larger than 1 GB once unpacked.", "Le classeur dépasse 1 Go une fois décompressé."
)
TOO_MANY_ROWS = Text("The file has more than 2,000,000 rows.", "Le fichier compte plus de 2 000 000 de lignes.")
TOO_MANY_COLUMNS = Text("The file has more than 16,384 columns.", "Le fichier compte plus de 16 384 colonnes.")
TOO_MANY_CELLS = Text(
    "A sheet spreads over more than 30,000,000 cells. Delete what lies far from the table, or save it as CSV.",
    "Une feuille s’étend sur plus de 30 000 000 de cellules. Supprimez ce qui est loin du tableau ou enregistrez-la "
    "en CSV.",
)


def check_extent(rows: int, columns: int) -> None:
    """The header is not counted."""
    if rows > MOST_ROWS + 1:
        raise TextError(TOO_MANY_ROWS)
    if columns > MOST_COLUMNS:
        raise TextError(TOO_MANY_COLUMNS)
    if rows * columns > MOST_CELLS:
        raise TextError(TOO_MANY_CELLS)
