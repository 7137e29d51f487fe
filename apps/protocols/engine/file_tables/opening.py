"""From a file's content to its table, which a store may keep so that changing another input reads no file again."""

from typing import Any, Protocol

from apps.common.canonical import fingerprint, sha256
from apps.common.tabular.reading import read_sheets
from apps.common.tabular.tables.reading import TableInFile, read_table
from apps.common.tabular.tables.reference import FileReference
from apps.common.tabular.tables.wanted import WantedTable
from apps.protocols.engine.file_tables.wanting import wanted_of
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.fingerprint import engine_fingerprint

# A smaller file is read sooner than it is fetched.
SMALLEST_KEPT = 32 * 1024


class ExtractStore(Protocol):
    """Such as a cache that pickles. It may forget."""

    def get(self, key: str) -> TableInFile | None: ...

    def set(self, key: str, value: TableInFile) -> None: ...


def open_table(
    content: bytes, reference: FileReference, table: Table[Any], scope: Scope, store: ExtractStore | None = None
) -> TableInFile:
    """Raises `TextError`."""
    wanted = wanted_of(table, scope)
    if store is None or len(content) < SMALLEST_KEPT:
        return read_table(read_sheets(content, reference.encoding), reference, wanted)
    key = fingerprint([reference.sha256 or sha256(content), reference, repr(wanted), engine_fingerprint()])
    if (found := store.get(key)) is None or not _still_holds(found, wanted):
        found = read_table(read_sheets(content, reference.encoding), reference, wanted)
        if not found.interpretation.questions and not any(each.problems for each in found.extracts):
            store.set(key, found)
    return found


def _still_holds(found: TableInFile, wanted: WantedTable) -> bool:
    """What a unit is worth may depend on the source's other inputs, such as a gas's temperature."""
    if any(wanted.columns[name].misfit(unit) for each in found.extracts for name, unit in each.units.items()):
        return False
    amounts = [each for each in found.interpretation.sums if not wanted.units.split_rate(each.unit)[1]]
    sums = [(each, wanted.columns[each.input].convert(each.unit)) for each in amounts]
    return all(one and each.amount * one[0] == (each.converted or each.amount) for each, one in sums)
