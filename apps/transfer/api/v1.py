"""Version 1 of the API. Its names and shapes may grow, and never change."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from apps.transfer.api import errors
from apps.transfer.api.bodies import DecimalParser
from apps.transfer.api.routes import declarations, drafts, lists, review, rules, sources, standings, versions

GROUPS = [
    rules.routes,
    declarations.routes,
    drafts.routes,
    sources.routes,
    versions.routes,
    standings.routes,
    review.review,
    lists.routes,
    review.register,
]

api = NinjaAPI(
    title="qc-emissions", version="1", urls_namespace="api_v1", parser=DecimalParser(), docs_url=None, openapi_url=None
)
for group in GROUPS:
    api.add_router("", group.router)
for kind in (Exception, Http404, HttpError, ValidationError):
    api.add_exception_handler(kind, errors.answer)


def openapi_document() -> dict[str, Any]:
    """In the active language."""
    document = dict(api.get_openapi_schema(path_prefix="/api/v1/"))
    document["info"]["description"] = _(
        "Calculate, prepare drafts and read what was filed. Signing is done in the browser."
    )
    document["tags"] = [{"name": group.tag, "description": group.title} for group in GROUPS]
    return document
