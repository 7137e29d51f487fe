import ast
from pathlib import Path

from apps import protocols
from apps.ministry.reference.interpretations import interpretations_by_protocol
from apps.ministry.reference.management.commands.write_readings import DOCUMENT, document
from apps.protocols.calculate import GREENHOUSE


def test_the_document_is_current():
    assert DOCUMENT.read_text(encoding="utf-8") == document(), "Run manage.py write_readings"


def test_every_reading_written_out_in_the_code_is_gathered():
    gathered = {reading.text.en for found in interpretations_by_protocol([]).values() for reading in found}
    written = [
        (path.name, text.args[0].value)
        for path in Path(protocols.__file__).parent.rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "Interpretation"
        for text in call.args[1:2]
        if isinstance(text, ast.Call) and ast.unparse(text.func) == "Text" and isinstance(text.args[0], ast.Constant)
    ]
    assert written
    assert [entry for entry in written if entry[1] not in gathered] == [], "Declare each reading as a constant"


def test_the_notes_of_an_edition_s_tables_are_gathered():
    edition = GREENHOUSE.editions.for_year(2016)
    notes = {note for table in edition.tables.values() for row in table.rows.values() for note in row.notes.values()}
    assert notes
    assert notes <= {reading for found in interpretations_by_protocol([edition]).values() for reading in found}
