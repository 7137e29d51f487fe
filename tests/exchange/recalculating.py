"""The verifier's workbook of a declaration that is in no database, and one change made to both."""

import io
from copy import deepcopy
from decimal import Decimal
from zlib import crc32

import openpyxl
from django.utils import translation

from apps.common.numbers import plain
from apps.common.text import Text
from apps.declarations.content import Content
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.followed_calculation import follow
from apps.protocols.regimes import calculator_for
from apps.transfer.exchange.results_workbook.book import sheets_of
from apps.transfer.exchange.results_workbook.sheets import to_xlsx

WHOLE = "Declaration"


def content_of(document, edition=None, open_file=None):
    file = read_declaration(deepcopy(document))
    edition = edition or calculator_for(file.regime).editions.for_year(file.report_year, file.elected_edition)
    return Content(file, edition, calculate(file, edition, open_file=open_file), Text.of("Title"), Text.of(""))


def workbook_of(content, open_file=None, language="en"):
    with translation.override(language):
        return to_xlsx(sheets_of(content, open_file))


def edited(workbook, edit=None):
    """Saved by openpyxl, it holds no formula's value."""
    book, output = openpyxl.load_workbook(io.BytesIO(workbook)), io.BytesIO()
    if edit:
        edit(book)
    book.save(output)
    return output.getvalue()


def values_of(workbook):
    book = openpyxl.load_workbook(io.BytesIO(workbook), data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


class Change:
    """Lowers every input that can be lowered without changing which steps are taken, by 0.1 to 1% for each label.

    `scales` is by the source's name and the input's label, which is all that the workbook shows.
    """

    def __init__(self, document, edition=None):
        self.document, self.scales = deepcopy(document), {}
        content = content_of(document, edition)
        steps = _steps(content.result)
        for key, inputs in _numbers_entered(content).items():
            scale, trial = 1 - Decimal(crc32(key[1].encode()) % 10 + 1) / 1000, deepcopy(self.document)
            for index, entered in inputs:
                _set(trial if index is None else trial["sources"][index]["inputs"], entered, entered.value * scale)
            if _steps(content_of(trial, content.edition).result) == steps:
                self.document, self.scales[key] = trial, scale


def scale_inputs(book, scales):
    for source, _, _, label, cell, _ in list(book["Inputs"].rows)[1:]:
        if cell.data_type == "n" and cell.value is not None:
            cell.value *= float(scales.get((source.value, label.value), 1))
        elif "rows, on sheet" in label.value:
            for heading, *cells in book[label.value.split("“")[1][:-1]].columns:
                for each in (each for each in cells if each.data_type == "n" and each.value is not None):
                    each.value *= float(scales.get((source.value, heading.value.rsplit(" (", 1)[0]), 1))


def _numbers_entered(content):
    followed, found = follow(content.file, content.edition), {}
    for index, entries in [*enumerate(followed.of_sources), (None, followed.of_sections)]:
        name = WHOLE if index is None else content.file.sources[index].name
        for entered in [*entries.values, *(each for table in entries.tables for _, row in table.rows for each in row)]:
            if isinstance(entered.value, Decimal) and entered.value:
                found.setdefault((name, entered.label.en), []).append((index, entered))
    return found


def _steps(result):
    """With the errors, since an input that is refused may leave the steps as they were."""
    steps = [
        (step.title, step.formula, [len(grid.rows) for grid in step.grids])
        for part in (*result.sources, result)
        for step in part.trace
    ]
    return steps, [finding.code for finding in result.findings if finding.severity == "error"]


def _set(inputs, entered, value):
    for part in entered.path[:-1]:
        inputs = inputs[part - 1] if isinstance(part, int) else inputs.setdefault(part, {})
    written = inputs.get(entered.path[-1])
    has_unit = isinstance(written, str) and not written.strip()[-1:].isdigit() and "%" not in written
    inputs[entered.path[-1]] = f"{plain(value)} {entered.unit}" if has_unit and entered.unit else value
