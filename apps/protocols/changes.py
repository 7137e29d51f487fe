"""What differs between two versions of a declaration, value by value."""

from collections import Counter
from collections.abc import Iterator

from msgspec import Struct

from apps.common.canonical import fingerprint
from apps.common.text import Text
from apps.protocols.declaration import DeclarationFile, Document, Source
from apps.protocols.engine.grids import MOST_ROWS_SHOWN
from apps.protocols.engine.inputs import ROW
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.results import Cell, Result, SourceResult
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.captured import with_its_gas
from apps.protocols.greenhouse.matching import match_sources
from apps.protocols.greenhouse.result import GreenhouseResult

DECLARATION = Text("Declaration", "Déclaration")
LONG_TABLE = Text("Content {hash}", "Contenu {hash}")
YES = Text("Yes", "Oui")

Values = dict[Text, Text]


class Change(Struct):
    """`old` is None for a value that was added, `new` for one that was removed."""

    subject: Text
    label: Text
    old: Text | None
    new: Text | None


def changes_between(old: DeclarationFile, old_result: Result, new: DeclarationFile, new_result: Result) -> list[Change]:
    matches, results = match_sources(old.sources, new.sources), list(old_result.sources)
    for index, earlier in matches.items():
        source, same = new.sources[index], old.sources[earlier]
        # A later release may show the same inputs otherwise, as with a new default.
        if (source.method, source.inputs) == (same.method, same.inputs):
            results[earlier] = new_result.sources[index]
    before = [_of_source(source, result, old) for source, result in zip(old.sources, results, strict=True)]
    changes = []
    for index, (source, result) in enumerate(zip(new.sources, new_result.sources, strict=True)):
        changes += differing(
            Text.of(source.name), before[matches[index]] if index in matches else {}, _of_source(source, result, new)
        )
    for index in sorted(set(range(len(before))) - set(matches.values())):
        changes += differing(Text.of(old.sources[index].name), before[index], {})
    return changes + differing(DECLARATION, _common(old, old_result), _common(new, new_result))


def differing(subject: Text, old: Values, new: Values) -> list[Change]:
    return [
        Change(subject, label, old.get(label), new.get(label))
        for label in new | old
        if old.get(label) != new.get(label)
    ]


def _of_source(source: Source, result: SourceResult, declaration: DeclarationFile) -> Values:
    installations = {item.get("id"): item.get("name") for item in declaration.identity.get("installations", [])}
    stacks = {other.id: other.name for other in declaration.sources}
    described = {
        Text("Name", "Nom"): source.name,
        Text("Method", "Méthode"): result.title,
        Text("Installation", "Installation"): installations.get(source.installation, source.installation),
        Text("Has a monitoring system", "Muni d’un système de mesure en continu"): source.monitoring_system and YES,
        Text("Measured at the stack", "Mesurée à la cheminée"): source.measured_by
        and stacks.get(source.measured_by, source.measured_by),
    }
    values = {label: Text.of(value) for label, value in described.items() if value} | _common(source, result)
    # A table too long to be shown is a file, or a list of that many rows. An edition's own method has one hash for all.
    if summarized := [grid.title for grid in result.tables if grid.title and not grid.rows]:
        long = {name: given for name, given in source.inputs.items() if _may_be_long(given)}
        method = find_method(source.method)
        names = {field.label: name for name, field in method.inputs.fields().items()} if method else {}
        for title in summarized:
            values[title] = LONG_TABLE.format(hash=fingerprint(long.get(names.get(title, ""), long))[:12])
    return values


def _may_be_long(given: object) -> bool:
    return "file" in given if isinstance(given, dict) else isinstance(given, list) and len(given) > MOST_ROWS_SHOWN


def _common(part: Source | DeclarationFile, result: SourceResult | Result) -> Values:
    seen: Counter[Text] = Counter()
    values: Values = {}
    for label, value in _entries(part, result):
        seen[label] += 1
        values[label if seen[label] == 1 else Text.join([label, f"({seen[label]})"], " ")] = value
    return values


def _entries(part: Source | DeclarationFile, result: SourceResult | Result) -> Iterator[tuple[Text, Text]]:
    for item in result.entered:
        yield item.label, _shown(item.value, item.unit)
    for grid in map(with_its_gas, result.tables) if isinstance(result, GreenhouseResult) else result.tables:
        for number, row in enumerate(grid.rows, 1):
            # A row is known by its month, date or name, so that adding one does not shift the others.
            name = row[0] if isinstance(row[0], Text) else ROW.format(number=number)
            for column, cell in zip(grid.columns, row, strict=True):
                if cell is not None:
                    yield Text.join([grid.title, name, column.label]), _shown(cell, column.unit)
    if part.notes:
        yield Text("Notes", "Notes"), Text.of(part.notes)
    for _, text in sorted(part.justifications.items()):
        yield Text("Justification", "Justification"), Text.of(text)
    for document in part.documents:
        yield Text("Document {name}", "Document {name}").format(name=document.name), _document(document)


def _document(document: Document) -> Text:
    return Text.join(filter(None, [document.about, f"SHA-256 {document.sha256[:12]}"]))


def _shown(cell: Cell, unit: str) -> Text:
    return Text.join([cell, unit_text(unit)] if unit else [cell], " ")
