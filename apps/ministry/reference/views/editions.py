from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.common.text import current_language
from apps.ministry.reference.catalogue import numbers_in
from apps.ministry.reference.editions import all_editions
from apps.ministry.reference.rule_words import rule_in_words
from apps.ministry.reference.views.common import schema_response
from apps.protocols.engine.edition import Edition, TableRow
from apps.protocols.engine.registry import methods_in
from apps.protocols.schema import declaration_schema


@login_not_required
@require_safe
def edition(request: HttpRequest, edition_key: str) -> HttpResponse:
    found = _edition(edition_key)
    context = {
        "edition": found,
        "deadlines": [(deadline, deadline.for_report_year(found.first_year)) for deadline in found.deadlines.values()],
        "rules": [(rule, rule_in_words(rule)) for rule in found.rules.values()],
        "parameters": sorted(found.parameters.values(), key=lambda parameter: _in_order(parameter.citation)),
        "tables": sorted(found.all_tables().items(), key=lambda item: _in_order(item[0])),
    }
    return render(request, "reference/edition.html", context)


@login_not_required
@require_safe
def table(request: HttpRequest, edition_key: str, table_key: str) -> HttpResponse:
    found = _edition(edition_key)
    if (shown := found.table(table_key)) is None:
        raise Http404
    notes = list(dict.fromkeys(note for row in shown.rows.values() for note in row.notes.values()))

    def cells(row: TableRow) -> list[dict[str, Any]]:
        return [
            {
                "value": row.values.get(column),
                "unit": row.units.get(column, ""),
                "citation": row.citations.get(column, ""),
                "note": notes.index(row.notes[column]) + 1 if column in row.notes else None,
            }
            for column in shown.columns
        ]

    context = {
        "edition": found,
        "key": table_key,
        "table": shown,
        "columns": list(shown.columns.values()),
        "rows": [(row, cells(row)) for row in shown.rows.values()],
        "notes": notes,
        "methods": [m for m in methods_in(found) if table_key in m.tables],
    }
    return render(request, "reference/table.html", context)


@login_not_required
@require_safe
def schema(request: HttpRequest, edition_key: str) -> HttpResponse:
    return schema_response(declaration_schema(_edition(edition_key), current_language()))


def _edition(key: str) -> Edition:
    found = next((edition for edition in all_editions() if edition.id == key), None)
    if found is None:
        raise Http404
    return found


def _in_order(citation: str) -> tuple[bool, list[int]]:
    """Sections before protocols."""
    return citation.startswith("QC"), numbers_in(citation)
