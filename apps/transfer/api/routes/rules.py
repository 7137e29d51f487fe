"""Editions, methods and the calculation. No token is needed."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Query

from apps.common.canonical import to_document
from apps.common.text import TextError, current_language, localize
from apps.ministry.editions.governing import governing_edition
from apps.ministry.reference.catalogue import every_method
from apps.ministry.reference.editions import all_editions
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES, Method, method_in, methods_in
from apps.protocols.schema import declaration_schema, method_schema
from apps.transfer.api.bodies import refuse_files, result_response
from apps.transfer.api.errors import invalid, not_found
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import rules as schemas
from apps.transfer.api.schemas.common import JsonObject, Key, Result, Year

routes = Routes("rules", gettext_lazy("Rules and calculation"))

EXAMPLE = {
    "report_year": 2016,
    "sources": [
        {
            "name": "Boiler 1",
            "method": "qc1.default_heat_value",
            "inputs": {"fuel": "natural_gas", "use": "industrial", "quantity": "5000000"},
        }
    ],
}


class EditionFilter(Paging):
    regime: Key | None = None


class MethodFilter(Paging):
    regime: Key = GREENHOUSE_GASES
    report_year: Year | None = None


@routes.get("/editions", gettext_lazy("List the editions of the rules"), page_of(schemas.EditionSummary))
def list_editions(request: HttpRequest, query: Query[EditionFilter]) -> Any:
    editions = [edition for edition in all_editions() if query.regime in (None, edition.regime)]
    names = schemas.EditionSummary.model_fields
    return paged(request, query, editions, lambda edition: _shown({name: getattr(edition, name) for name in names}))


@routes.get("/editions/{edition_id}", gettext_lazy("Read an edition, with every figure"), schemas.Edition)
def get_edition(request: HttpRequest, edition_id: str) -> Any:
    return _shown(_edition(edition_id))


@routes.get("/editions/{edition_id}/schema", gettext_lazy("Get the JSON Schema of a declaration file"), JsonObject)
def get_declaration_schema(request: HttpRequest, edition_id: str) -> Any:
    return declaration_schema(_edition(edition_id), current_language())


@routes.get("/methods", gettext_lazy("List a regime’s methods, or those of one year"), page_of(schemas.Method))
def list_methods(request: HttpRequest, query: Query[MethodFilter]) -> Any:
    if query.report_year:
        methods = methods_in(_governing(query.regime, query.report_year, "query"))
    else:
        methods = every_method(edition for edition in all_editions() if edition.regime == query.regime)
    return paged(request, query, methods, _method)


@routes.get("/methods/{method_key}", gettext_lazy("Read a method"), schemas.Method)
def get_method(request: HttpRequest, method_key: str) -> Any:
    return _method(_found(method_key))


@routes.get("/methods/{method_key}/schema", gettext_lazy("Get the JSON Schema of a method’s inputs"), JsonObject)
def get_method_schema(request: HttpRequest, method_key: str, report_year: Query[Year]) -> Any:
    edition = _governing(_found(method_key).protocol.regime, report_year, "query")
    if (method := method_in(edition, method_key)) is None:
        raise invalid(("query.report_year", _("This method does not exist for that year.")))
    return method_schema(method, edition, current_language())


@routes.post(
    "/calculate",
    gettext_lazy("Calculate a declaration file"),
    Result,
    description=gettext_lazy("Nothing is stored. Wrong inputs give findings in the result, with the status 200."),
    extra={"requestBody": {"content": {"application/json": {"example": EXAMPLE}}}},
)
def calculate_file(request: HttpRequest, body: schemas.DeclarationFile) -> HttpResponse:
    try:
        file = read_declaration(body.model_dump(exclude_unset=True))
    except TextError as problem:
        raise invalid(("body", problem.message)) from None
    for index, source in enumerate(file.sources):
        refuse_files(source.inputs, f"body.sources.{index}.inputs")
    refuse_files(file.sections, "body")
    return result_response(calculate(file, _governing(file.regime, file.report_year, "body", file.elected_edition)))


def _governing(regime: str, year: int, place: str, elected: str | None = None) -> Edition:
    try:
        return governing_edition(regime, year, elected)
    except TextError as problem:
        raise invalid((place, problem.message)) from None


def _edition(edition_id: str) -> Edition:
    if edition := next((edition for edition in all_editions() if edition.id == edition_id), None):
        return edition
    raise not_found()


def _found(method_key: str) -> Method:
    for edition in reversed(all_editions()):
        if method := method_in(edition, method_key):
            return method
    raise not_found()


def _method(method: Method) -> schemas.Method:
    return schemas.Method(
        key=method.key,
        regime=method.protocol.regime,
        protocol=method.protocol.number,
        title=str(method.title),
        summary=str(method.summary),
        citation=method.citation,
    )


def _shown(value: object) -> Any:
    return localize(to_document(value), current_language())
