"""A short table is imported as rows. Its file stays among the source's documents, and the result points to it."""

from collections.abc import Sequence

from apps.common.text import Text
from apps.protocols.declaration import Document
from apps.protocols.engine.inputs import Inputs, Table
from apps.protocols.engine.results import Grid

IMPORTED = Text(
    "Imported from “{name}”, SHA-256 {sha256}. The rows could be edited afterwards.",
    "Importé de « {name} », SHA-256 {sha256}. Les lignes pouvaient être modifiées par la suite.",
)


def point_to_originals(kind: type[Inputs], documents: Sequence[Document], grids: Sequence[Grid]) -> None:
    for table in (field for field in kind.fields().values() if isinstance(field, Table) and documents):
        for original in (each for each in documents if table.name in each.original_of):
            for grid in (grid for grid in grids if grid.title == table.label):
                if not (grid.summary and original.sha256 in grid.summary.en):
                    origin = IMPORTED.format(name=original.name, sha256=original.sha256)
                    grid.summary = Text.join(filter(None, [grid.summary, origin]), " ")
