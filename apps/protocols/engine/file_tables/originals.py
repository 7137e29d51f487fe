"""A short table is imported as rows. Its file stays among the source's documents, and the result points to it."""

from collections.abc import Sequence
from typing import Any

from apps.common.text import Text
from apps.protocols.declaration import Document
from apps.protocols.engine.inputs import Inputs, Table
from apps.protocols.engine.results import Grid

ORIGINAL = Text("Original of the table “{label}”.", "Original du tableau « {label} ».")
IMPORTED = Text(
    "Imported from “{name}”, SHA-256 {sha256}. The rows could be edited afterwards.",
    "Importé de « {name} », SHA-256 {sha256}. Les lignes pouvaient être modifiées par la suite.",
)


def description_of_original(table: Table[Any]) -> str:
    """What a document's description holds when it is a table's original."""
    words = ORIGINAL.format(label=table.label)
    return f"{words.fr} {words.en}"


def point_to_originals(kind: type[Inputs], documents: Sequence[Document], grids: Sequence[Grid]) -> None:
    for table in (field for field in kind.fields().values() if isinstance(field, Table) and documents):
        for original in (each for each in documents if description_of_original(table) in each.description):
            for grid in (grid for grid in grids if grid.title == table.label):
                if not (grid.summary and original.sha256 in grid.summary.en):
                    origin = IMPORTED.format(name=original.name, sha256=original.sha256)
                    grid.summary = Text.join(filter(None, [grid.summary, origin]), " ")
