"""A draft as a workbook to fill in: a sheet for the declaration, and one for each source."""

import io
from typing import Any

from apps.common.text import Text
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Number
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.reader import is_blank
from apps.protocols.engine.results import Finding, SourceResult
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import fields_with_strays
from apps.support.method_forms.scopes import scope_of, settled
from apps.transfer.exchange.received import state_of
from apps.transfer.exchange.workbook import parts
from apps.transfer.exchange.workbook.canvas import Book, Canvas
from apps.transfer.exchange.workbook.cells import Entry, is_file, is_rows, light_scope, meaning, to_cell
from apps.transfer.exchange.workbook.keys import WORKBOOK_VERSION, DeclarationSheet, SourceSheet, TableKey, ValueKey
from apps.transfer.exchange.workbook.prompts import Prompt, Prospects, prompt_for

SPARE_ROWS, ROWS_TO_START = 3, 12

DECLARATION = Text("Declaration", "Déclaration")
HOW_TO = Text("How to fill in this workbook", "Comment remplir ce classeur")
INSTRUCTIONS = (
    Text(
        "Each source has its sheet. Fill in the yellow cells; labels in bold need an answer.",
        "Chaque source a sa feuille. Remplissez les cases jaunes; les libellés en gras exigent une réponse.",
    ),
    Text(
        "A grey cell is needed only if you change another answer: its hint says which.",
        "Une case grise ne sert que si vous changez une autre réponse : son aide dit laquelle.",
    ),
    Text(
        "A number is in the unit shown beside it. For another unit, type it after the number: 1250 L.",
        "Un nombre est dans l’unité indiquée à côté. Pour une autre unité, écrivez-la après le nombre : 1250 L.",
    ),
    Text(
        "To lengthen a table, insert rows in it. To add a source with the same method, copy its sheet and change the "
        "name of the source. To remove a source, delete its sheet.",
        "Pour allonger un tableau, insérez-y des lignes. Pour ajouter une source de même méthode, copiez sa feuille et "
        "changez le nom de la source. Pour retirer une source, supprimez sa feuille.",
    ),
    Text(
        "Leave the hidden rows and column in place. You may use formulas, and add sheets of your own.",
        "Laissez en place les lignes et la colonne masquées. Vous pouvez utiliser des formules et ajouter vos propres "
        "feuilles.",
    ),
    Text(
        "Save the workbook, then upload it on the declaration’s page. You will see what changes before it is saved.",
        "Enregistrez le classeur, puis téléversez-le à la page de la déclaration. Vous verrez ce qui change avant "
        "l’enregistrement.",
    ),
)
DATA = Text("Data", "Données")
SUPPORT = Text("Notes and documents", "Notes et documents")
IN_A_FILE = Text(
    "This table is read from a file that stays in the draft. Clear the cell to remove the table.",
    "Ce tableau est lu dans un fichier qui reste dans le brouillon. Videz la case pour retirer le tableau.",
)
BREACH = Text("Breach {code}: {message}", "Manquement {code} : {message}")


def write_workbook(declaration: Declaration, draft: Content) -> bytes:
    """In the active language."""
    book, outer, file = Book(), parts.outer_scope(draft), draft.file
    key = DeclarationSheet(
        version=WORKBOOK_VERSION,
        regime=file.regime,
        report_year=file.report_year,
        declaration=str(declaration.pk),
        state=state_of(draft),
    )
    canvas = Canvas(book, str(DECLARATION), key)
    canvas.line(draft.title, "qc title")
    canvas.line(Text.join([declaration.establishment.name, draft.edition.title], " · "), "qc hint")
    canvas.heading(HOW_TO)
    for instruction in INSTRUCTIONS:
        canvas.line(instruction)
    form = draft.regime.sections_form()
    plain = [field for field in form.fields().values() if not isinstance(field, Table)]
    if draft.regime.sections_title and any(field.when is None for field in plain):
        canvas.heading(draft.regime.sections_title)
    _draw(canvas, form, parts.typed_sections(draft), parts.scope_of_inputs(outer), [parts.INPUTS])
    _draw_support(canvas, file, [found for found in draft.result.findings if found.source is None], outer)
    for source, result in zip(file.sources, draft.result.sources, strict=True):
        _draw_source(book, source, result, outer)
    output = io.BytesIO()
    book.workbook.active = 0
    book.lists.sheet_view.tabSelected = False
    book.workbook.save(output)
    return output.getvalue()


def _draw_source(book: Book, source: Source, result: SourceResult, outer: Scope) -> None:
    canvas = Canvas(
        book, source.name, SourceSheet(id=source.id, method=source.method, blank=_is_blank(source, outer.edition))
    )
    canvas.line(source.name, "qc title")
    canvas.line(Text.join(filter(None, [result.title, result.citation]), " · "), "qc hint")
    _draw(canvas, parts.About, parts.about_entry(source), outer, [parts.ABOUT])
    canvas.heading(DATA)
    _draw(
        canvas,
        parts.inputs_of(outer.edition, source.method),
        source.inputs,
        parts.scope_of_inputs(outer),
        [parts.INPUTS],
    )
    _draw_support(canvas, source, result.findings, outer)


def _draw_support(canvas: Canvas, part: Source | DeclarationFile, findings: list[Finding], outer: Scope) -> None:
    canvas.heading(SUPPORT)
    for found in findings:
        if found.severity == "breach":
            canvas.line(BREACH.format(code=found.code, message=found.message), "qc hint")
    _draw(canvas, parts.Support, parts.support_entry(part, findings), outer, [parts.SUPPORT])


def _draw(canvas: Canvas, kind: type[Inputs], entry: Entry, outer: Scope, path: list[str]) -> None:
    """Single values, then tables; and last, under their headings, the sections that most filers can skip."""
    scope = scope_of(kind, entry, outer)
    prospects, answers = Prospects.of(kind, entry, scope), light_scope(kind, entry, outer)
    fields = [
        field
        for name, field in fields_with_strays(kind, entry).items()
        if _is_given(entry.get(name)) or prospects.may_apply(field)
    ]
    for section in dict.fromkeys([None, *(field.section for field in fields)]):
        own = sorted((f for f in fields if f.section == section), key=lambda f: isinstance(f, Table | Group))
        if section and not isinstance(own[0], Table | Group):
            canvas.heading(section)
        for field in own:
            raw, place = entry.get(field.name), [*path, field.name]
            if isinstance(field, Table | Group):
                canvas.heading(field.label)
            if isinstance(field, Table) and is_rows(raw or []):
                _draw_table(canvas, field, raw or [], prospects, answers, place)
            elif isinstance(field, Group) and isinstance(raw or {}, dict):
                _draw(canvas, field.members, raw or {}, scope, place)
            elif is_file(raw):
                held = Prompt(field, str(IN_A_FILE))
                canvas.value(ValueKey(path=place, file=raw), held, str(entry[field.name]["file"]))
            else:
                prompt = prompt_for(field, prospects)
                canvas.value(_key(place, prompt), prompt, to_cell(field, raw, answers))


def _draw_table(
    canvas: Canvas, table: Table[Any], rows: list[Entry], outer: Prospects, answers: Scope, path: list[str]
) -> None:
    if hint := prompt_for(table, outer).hint if path[0] == parts.INPUTS else settled(table.help, answers, None):
        canvas.line(hint, "qc hint")
    scopes = [light_scope(table.row, row, answers) for row in rows]
    prospects = Prospects.of(table.row, {}, light_scope(table.row, {}, outer.present)).within(outer, scopes)
    prompts = [
        prompt_for(field, prospects)
        for name, field in fields_with_strays(table.row, *rows).items()
        if any(_is_given(row.get(name)) for row in rows) or prospects.may_apply(field)
    ]
    prompts.sort(key=lambda prompt: not prompt.applies)
    spare = _spare_rows(table, rows, answers) if path[0] == parts.INPUTS else []
    cells = [
        [to_cell(prompt.field, row.get(prompt.field.name), scope) for prompt in prompts]
        for row, scope in zip([*rows, *spare], [*scopes, *[prospects.present] * len(spare)], strict=True)
    ]
    canvas.table(TableKey(path=path), [(_key([prompt.field.name], prompt), prompt) for prompt in prompts], cells)


def _spare_rows(table: Table[Any], rows: list[Entry], scope: Scope) -> list[Entry]:
    if not table.monthly:
        return [{}] * max(SPARE_ROWS, ROWS_TO_START - len(rows) if table.required is True else 0)
    month = table.row.fields()[table.dated_by]
    taken = {meaning(month, row.get(table.dated_by), scope) for row in rows}
    missing: list[Entry] = [{table.dated_by: number} for number in range(1, 13) if number not in taken]
    return missing + [{}] * (0 if table.unique == (table.dated_by,) else SPARE_ROWS)


def _key(path: list[str], prompt: Prompt) -> ValueKey:
    return ValueKey(path=path, unit=prompt.unit, shown=prompt.shown_unit)


def _is_given(raw: Any) -> bool:
    return not is_blank(raw) and raw not in ([], {})


def _is_blank(source: Source, edition: Edition) -> bool:
    fields = parts.inputs_of(edition, source.method).fields()
    return not any(
        _is_given(raw) for name, raw in source.inputs.items() if isinstance(fields.get(name), Number | Table)
    )
