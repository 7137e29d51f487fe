from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.common.text import current_language
from apps.ministry.reference.catalogue import chapters, numbers_in
from apps.ministry.reference.described_inputs import described
from apps.ministry.reference.editions import all_editions
from apps.ministry.reference.interpretations import interpretations_by_protocol
from apps.ministry.reference.views.common import schema_response, subject_of
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.registry import Method
from apps.protocols.schema import method_schema


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "reference/index.html", {"chapters": chapters(), "editions": all_editions()})


@login_not_required
@require_safe
def protocol(request: HttpRequest, protocol_slug: str) -> HttpResponse:
    chapter = next((chapter for chapter in chapters() if chapter.slug == protocol_slug), None)
    if chapter is None:
        raise Http404
    methods = [(method, _equation_numbers(method)) for method in chapter.methods]
    has_readings = chapter.protocol.number in interpretations_by_protocol(all_editions())
    context = {"chapter": chapter, "methods": methods, "has_readings": has_readings}
    return render(request, "reference/protocol.html", context)


@login_not_required
@require_safe
def method(request: HttpRequest, method_key: str) -> HttpResponse:
    subject = subject_of(request, method_key)
    equations, tables = (
        list(dict.fromkeys(in_force(each, subject.edition) for each in subject.method.equations)),
        subject.edition.all_tables(),
    )
    beside_equations = {reading for equation in equations for reading in equation.interpretations}
    context = {
        "subject": subject,
        "method": subject.method,
        "equations": equations,
        "sets": list(described(subject.method.inputs, subject.edition, subject.year)),
        "tables": {key: tables[key] for key in subject.method.tables if key in tables},
        "readings": [
            reading for reading in dict.fromkeys(subject.method.interpretations) if reading not in beside_equations
        ],
    }
    return render(request, "reference/method.html", context)


@login_not_required
@require_safe
def schema(request: HttpRequest, method_key: str) -> HttpResponse:
    subject = subject_of(request, method_key)
    return schema_response(method_schema(subject.method, subject.edition, current_language()))


@login_not_required
@require_safe
def readings(request: HttpRequest) -> HttpResponse:
    titles = {chapter.protocol.number: chapter.protocol.title for chapter in chapters()}
    groups = [
        (number, titles.get(number, ""), found) for number, found in interpretations_by_protocol(all_editions()).items()
    ]
    return render(request, "reference/readings.html", {"groups": groups})


def _equation_numbers(method: Method) -> list[str]:
    """With a hyphen at which no line breaks."""
    numbers = dict.fromkeys(equation.number for equation in method.equations if equation.number)
    return [number.replace("-", "\N{NON-BREAKING HYPHEN}") for number in sorted(numbers, key=numbers_in)]
