import io
import subprocess

import openpyxl
from django.utils import timezone, translation

from apps.declarations.services.documents import attach_document
from apps.support.storage.files import store
from apps.transfer.exchange.kind import DECLARATION
from apps.transfer.exchange.workbook.writing import write_workbook
from apps.transfer.imports.examining import examine
from apps.transfer.imports.services import confirm, receive
from tests.declarations.factories import content_of


def workbook_of(declaration, language="fr"):
    with translation.override(language):
        return write_workbook(declaration, content_of(declaration))


def send(plant, declaration, content, name="upload.xlsx"):
    """The upload and its preview."""
    upload = receive(plant.preparer, declaration, DECLARATION, name, content, timezone.now())
    examine(upload.pk, upload.reading)
    upload.refresh_from_db()
    return upload, DECLARATION.outcome(upload)


def put(plant, declaration, content, name="upload.xlsx"):
    upload, preview = send(plant, declaration, content, name)
    assert preview.problems == []
    confirm(plant.preparer, upload, upload.basis, timezone.now())
    return content_of(declaration)


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def beside(sheet, label):
    """The cell to fill in for a label."""
    rows = (row for row in sheet.iter_rows() if row[1].style in ("qc label", "qc needed"))
    return next(row[2] for row in rows if str(row[1].value).startswith(label))


def below(sheet, label):
    """The heading of a table's column."""
    return next(cell for row in sheet.iter_rows() for cell in row if cell.value == label and cell.style == "qc column")


def add_stack(plant, declaration, name="Stack"):
    """366 days of 10 t of CO₂, held as a file."""
    months = enumerate([31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 1)
    lines = [f"2016-{month:02}-{day:02},10" for month, days in months for day in range(1, days + 1)]
    stored = store("\n".join(["start,co2", *lines]).encode())
    inputs = {"interval": "day", "readings": {"file": "stack.csv", "sha256": stored.sha256}}
    source = plant.add(declaration, "qc1.continuous_monitoring", inputs, name=name)
    attach_document(plant.preparer, declaration, stored, "stack.csv", timezone.now(), source=source)
    return source


def through_libreoffice(folder, workbooks, extension="xlsx"):
    """Each workbook as LibreOffice saves it, in one run."""
    paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for path, content in zip(paths, workbooks, strict=True):
        path.write_bytes(content)
    profile, output = f"-env:UserInstallation={(folder / 'profile').as_uri()}", folder / "saved"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", output, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [(output / f"{path.stem}.{extension}").read_bytes() for path in paths]
