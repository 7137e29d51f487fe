"""Telling a filer that a source's method has changed since its inputs were saved."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from apps.common.text import Text
from apps.declarations.models import DraftSource
from apps.ministry.editions.governing import find_edition
from apps.protocols.editions.differences import is_changed
from apps.protocols.engine import Group, Inputs, Number, Table
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import finding
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Finding, SourceResult
from apps.protocols.engine.units import unit_text
from apps.protocols.regimes import calculator_for
from apps.protocols.schema import fixed

METHOD_AMENDED = "method_amended"
CHANGED = Text(
    "“{edition}” changes this method. What was entered is kept. Open the source’s data, check it against the new form, "
    "and save it.",
    "L’édition « {edition} » modifie cette méthode. Ce qui a été saisi est conservé. Ouvrez les données de la source, "
    "vérifiez-les dans le nouveau formulaire, puis enregistrez-les.",
)
OTHER_UNITS = Text(
    "These now have another unit, so convert them or type their unit after the number: {inputs}.",
    "Ces données ont changé d’unité; convertissez-les ou saisissez leur unité après le nombre : {inputs}.",
)
WAS_IN = Text("{label} (from {old} to {new})", "{label} (de {old} à {new})")


def note_amendments(
    sources: Sequence[DraftSource], results: Sequence[SourceResult], edition: Edition, year: int
) -> None:
    """For a first draft, which follows the edition that governs its year."""
    shipped = calculator_for(edition.regime).editions
    former = {
        name: find_edition(name) if name else shipped.for_year(year)
        for name in {source.entered_under for source in sources} - {edition.id}
    }
    for source, result in zip(sources, results, strict=True):
        if (old := former.get(source.entered_under)) and source.inputs and is_changed(old, edition, source.method):
            result.findings.insert(0, _finding(source, old, edition, year))


def _finding(source: DraftSource, old: Edition, new: Edition, year: int) -> Finding:
    units = []
    for edition in (old, new):
        method = method_in(edition, source.method)
        units.append(dict(_units(method.inputs if method else Inputs, [source.inputs], edition, year)))
    changed = [
        WAS_IN.format(label=label, old=units[0][path][1], new=unit)
        for path, (label, unit) in units[1].items()
        if path in units[0] and units[0][path][1] != unit
    ]
    message = CHANGED.format(edition=new.title)
    if not changed:
        return finding("warning", METHOD_AMENDED, message)
    return finding("error", METHOD_AMENDED, Text.join([message, OTHER_UNITS.format(inputs=Text.join(changed))], " "))


def _units(
    kind: type[Inputs], entries: list[Any], edition: Edition, year: int
) -> Iterator[tuple[str, tuple[Text, Text]]]:
    """The label and unit of each number that was entered. A table's file may hold any of its columns."""
    for name, field in kind.fields().items():
        given = [entry.get(name, entry.get("file")) for entry in entries if isinstance(entry, Mapping)]
        if not (given := [value for value in given if value not in (None, "")]):
            continue
        if isinstance(field, Number):
            yield name, (field.label, unit_text(fixed(field.unit, edition, year) or "—"))
        elif isinstance(field, Table | Group):
            inner = given[0] if isinstance(given[0], list) else given
            members = field.row if isinstance(field, Table) else field.members
            yield from ((f"{name}.{path}", found) for path, found in _units(members, inner, edition, year))
