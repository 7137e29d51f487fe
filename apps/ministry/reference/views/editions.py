from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.common.text import current_language
from apps.ministry.reference.catalogue import chapters, numbers_in
from apps.ministry.reference.described_fuels import described_fuels, described_limits
from apps.ministry.reference.editions import all_editions
from apps.ministry.reference.rule_words import rule_in_words
from apps.ministry.reference.views.common import schema_response
from apps.protocols.editions.methods import equations_in
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.edition import Edition, TableRow
from apps.protocols.engine.registry import Method, all_methods, method_in, methods_in
from apps.protocols.schema import declaration_schema


@login_not_required
@require_safe
def edition(request: HttpRequest, edition_key: str) -> HttpResponse:
    found = _edition(edition_key)
    equations = equations_in(found) if found.equations else {}
    context = {
        "edition": found,
        "deadlines": [(deadline, deadline.for_report_year(found.first_year)) for deadline in found.deadlines.values()],
        "rules": [(rule, rule_in_words(rule)) for rule in found.rules.values()],
        "parameters": sorted(found.parameters.values(), key=lambda parameter: _in_order(parameter.citation)),
        "chapters": chapters([found]),
        "withdrawn": [method for method in all_methods(found.regime) if _is_withdrawn(method, found)],
        "amended": [in_force(each[0], found) for number, each in equations.items() if number in found.equations],
        "has_fuels": bool(found.all_fuels()),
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
def fuels(request: HttpRequest, edition_key: str) -> HttpResponse:
    found = _edition(edition_key)
    if not found.all_fuels():
        raise Http404
    context = {"edition": found, "fuels": described_fuels(found), "limits": described_limits(found)}
    return render(request, "reference/fuels.html", context | {"uses": found.all_uses()})


@login_not_required
@require_safe
def schema(request: HttpRequest, edition_key: str) -> HttpResponse:
    return schema_response(declaration_schema(_edition(edition_key), current_language()))


def _is_withdrawn(method: Method, found: Edition) -> bool:
    return method_in(found, method.key) is None and any(key in found.methods for key in method.keys_borrowed())


def _edition(key: str) -> Edition:
    found = next((edition for edition in all_editions() if edition.id == key), None)
    if found is None:
        raise Http404
    return found


def _in_order(citation: str) -> tuple[bool, list[int]]:
    """Sections before protocols."""
    return citation.startswith("QC"), numbers_in(citation)
