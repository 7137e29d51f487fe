"""A workbook that was filled in, as a declaration file."""

from typing import Any

from apps.common.reading_numbers import read_amount, with_unit
from apps.common.tabular.cells import Stored, Unsaved, fault_of
from apps.common.tabular.reading import read_sheets
from apps.common.text import Text, TextError
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.protocols.declaration import LATER_FORMAT, MOST_SOURCES, TOO_MANY, DeclarationFile, Source
from apps.protocols.engine.fields import Field, Number, Words
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import unit_text
from apps.support.method_forms.cells import fields_with_strays
from apps.support.method_forms.scopes import settled
from apps.transfer.exchange.problems import Problem, Spot
from apps.transfer.exchange.received import Path, Received, check_period, state_of
from apps.transfer.exchange.workbook import parts
from apps.transfer.exchange.workbook.cells import Entry, from_cell, is_filled, light_scope, understood
from apps.transfer.exchange.workbook.keys import WORKBOOK_VERSION, DeclarationSheet, SourceSheet
from apps.transfer.exchange.workbook.scanning import DAMAGED, Found, Scan, scan
from apps.transfer.imports.unanswered import with_choices_asked

NOT_OURS = Text(
    "This workbook was not downloaded from a declaration, or its first sheet was deleted or copied. Download the "
    "workbook and fill it in. To import one table from a file of your own, go to the source’s page.",
    "Ce classeur n’a pas été téléchargé d’une déclaration, ou sa première feuille a été supprimée ou copiée. "
    "Téléchargez le classeur et remplissez-le. Pour importer un tableau de votre propre fichier, allez à la page de "
    "la source.",
)
OTHER_UNIT = Text(
    "With the choices now made, this value is in {now}, but the sheet shows {shown}. Type the unit after the number, "
    "or in place of the one shown.",
    "Avec les choix maintenant faits, cette valeur est en {now}, mais la feuille indique {shown}. Écrivez l’unité "
    "après le nombre, ou à la place de celle qui est indiquée.",
)
SHEETS_IGNORED = Text("These sheets were not read: {names}.", "Ces feuilles n’ont pas été lues : {names}.")
OTHER_DECLARATION = Text(
    "This workbook was made for another declaration. Check that it is the right one.",
    "Ce classeur a été produit pour une autre déclaration. Vérifiez qu’il s’agit du bon.",
)
CHANGED_SINCE = Text(
    "The draft has changed since this workbook was downloaded. Check below that you are not undoing someone’s work.",
    "Le brouillon a changé depuis le téléchargement de ce classeur. Vérifiez ci-dessous que vous n’annulez le travail "
    "de personne.",
)


def read_workbook(content: bytes, declaration: Declaration, draft: Content) -> Received:
    """Raises `TextError` for a file that is not such a workbook."""
    scanned = [(sheet, scan(sheet)) for sheet in read_sheets(content)]
    scans = [found for _, found in scanned if found]
    fronts = [(found, found.key) for found in scans if isinstance(found.key, DeclarationSheet)]
    if len(fronts) != 1:
        raise TextError(NOT_OURS)
    front, key = fronts[0]
    if key.version != WORKBOOK_VERSION:
        raise TextError(LATER_FORMAT.format(version=key.version))
    if len(scans) - 1 > MOST_SOURCES:
        raise TextError(TOO_MANY)
    check_period(key.regime, key.report_year, draft)

    received = Received(DeclarationFile(regime=key.regime, report_year=key.report_year))
    if key.declaration != str(declaration.pk):
        received.remarks.append(OTHER_DECLARATION)
    elif key.state != state_of(draft):
        received.remarks.append(CHANGED_SINCE)
    if ignored := [sheet.name for sheet, found in scanned if not found and not sheet.hidden]:
        received.remarks.append(SHEETS_IGNORED.format(names=Text.join(ignored)))

    outer, held = parts.outer_scope(draft), {source.id: source for source in draft.file.sources}
    reader, form = _SheetReader(received, front, outer), draft.regime.sections_form()
    received.file.sections = reader.part(parts.INPUTS, form, parts.typed_sections(draft), ("sections",))
    parts.set_support(received.file, reader.part(parts.SUPPORT, parts.Support, parts.support_entry(draft.file), ()))
    for found in scans:
        if isinstance(found.key, SourceSheet):
            before = held.get(found.key.id) or Source(method=found.key.method)
            received.file.sources.append(_SheetReader(received, found, outer).source(found.key, before))
    return received


class _SheetReader:
    def __init__(self, received: Received, found: Scan, outer: Scope) -> None:
        self.received, self.found, self.outer = received, found, outer
        received.problems += found.problems

    def source(self, key: SourceSheet, before: Source) -> Source:
        path = ("sources", len(self.received.file.sources))
        self.received.spots[path] = Spot(self.found.name)
        about = self.part(parts.ABOUT, parts.About, parts.about_entry(before), path)
        monitored = about.get("monitoring_system", False)
        if not isinstance(monitored, bool):
            try:
                parts.About.monitoring_system.read(monitored, self.outer)
            except TextError as problem:
                self.received.refuse(problem.message, *path, "monitoring_system")
        source = Source(
            id=key.id,
            method=key.method,
            inputs=self.part(
                parts.INPUTS, parts.inputs_of(self.outer.edition, key.method), before.inputs, (*path, "inputs")
            ),
            name=str(about.get("name", "")),
            installation=str(about.get("installation", "")),
            monitoring_system=monitored is True,
            measured_by=str(about.get("measured_by", "")),
        )
        if key.blank and source.inputs != before.inputs:
            outer = parts.scope_of_inputs(self.outer)
            source.inputs = with_choices_asked(parts.inputs_of(self.outer.edition, key.method), source.inputs, outer)
        parts.set_support(source, self.part(parts.SUPPORT, parts.Support, parts.support_entry(before), path))
        return source

    def part(self, name: str, kind: type[Inputs], before: Entry, path: Path) -> Entry:
        outer = parts.scope_of_inputs(self.outer) if name == parts.INPUTS else self.outer
        for table, spot in self.found.tables.items():
            if table[:1] == (name,):
                self.received.spots[(*path, *table[1:])] = spot
        return understood(kind, self.texts(kind, self.found.cells.get(name, {}), outer, path), before, outer)

    def texts(self, kind: type[Inputs], cells: Entry, outer: Scope, path: Path) -> Entry:
        """Each cell's text, with its unit where the filer changed that. Notes where each one stands."""
        scope = light_scope(kind, {name: cell.text for name, cell in cells.items() if isinstance(cell, Found)}, outer)
        fields, texts = fields_with_strays(kind, cells), dict[str, Any]()
        for name, cell in cells.items():
            field, here = fields[name], (*path, name)
            if isinstance(cell, Found):
                self.received.spots[here] = cell.spot
                texts[name] = self.text(field, cell, scope)
            elif isinstance(field, Table) and isinstance(cell, list):
                rows = [row for row in cell if is_filled(field, {n: c for n, c in row.items() if c.text.strip()})]
                texts[name] = [self.texts(field.row, row, scope, (*here, at)) for at, row in enumerate(rows)]
                for at, row in enumerate(rows):
                    self.received.spots[(*here, at)] = next(iter(row.values())).spot
            elif isinstance(field, Group) and isinstance(cell, dict):
                texts[name] = self.texts(field.members, cell, scope, here)
            else:
                self.received.problems.append(Problem(DAMAGED, Spot(self.found.name)))
        return texts

    def text(self, field: Field[Any], cell: Found, scope: Scope) -> Any:
        if not cell.text.strip():
            return None
        # In words, “#N/A” may be just what someone wrote.
        if (fault := fault_of(cell.text)) and (isinstance(cell.text, Unsaved) or not isinstance(field, Words)):
            self.received.problems.append(Problem(fault, cell.spot))
        if cell.key.file:
            return cell.key.file
        if not isinstance(field, Number):
            return cell.text
        unit, now = cell.unit.strip(), settled(field.unit, scope, "")
        changed = unit not in ("", cell.key.shown)
        outdated = cell.key.unit and now and now != cell.key.unit and settled(field.applies, scope, True)
        if (changed or outdated) and _is_bare(cell.text):
            if changed:
                return with_unit(from_cell(field, cell.text, scope), unit)
            message = OTHER_UNIT.format(now=unit_text(now), shown=unit_text(cell.key.unit))
            self.received.problems.append(Problem(message, cell.spot))
        return cell.text


def _is_bare(text: str) -> bool:
    try:
        return not read_amount(text, "." if isinstance(text, Stored) else None)[1]
    except TextError:
        return False
