"""The OpenAPI document, and a page drawn from it with no script."""

import json
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from apps.protocols.declaration import DEEPEST_NESTING, MOST_SOURCES
from apps.transfer.api import gate
from apps.transfer.api.errors import not_found
from apps.transfer.api.paging import LARGEST_PAGE
from apps.transfer.api.v1 import openapi_document

Schema = dict[str, Any]


@dataclass(frozen=True)
class Kind:
    """A type in words. `shape` names the object that it holds, if any."""

    words: str
    shape: str = ""


@dataclass(frozen=True)
class Member:
    name: str
    kind: Kind
    required: bool
    default: str


@require_GET
def openapi_json(request: HttpRequest) -> HttpResponse:
    return JsonResponse(openapi_document())


def unknown_address(request: HttpRequest) -> HttpResponse:
    return not_found().response()


@login_not_required
def docs_page(request: HttpRequest) -> HttpResponse:
    document = openapi_document()
    shapes = document["components"]["schemas"]
    operations = [
        _operation(method, path, operation)
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    ]
    groups = [tag | {"operations": [o for o in operations if tag["name"] in o["tags"]]} for tag in document["tags"]]
    context = {
        "description": document["info"]["description"],
        "groups": groups,
        "shapes": [
            (name, _members(shape), shape.get("enum"))
            for name, shape in sorted(shapes.items())
            if not name.endswith(("Filter", "Paging"))
        ],
        "address": request.build_absolute_uri("/api/v1"),
        "limits": {
            "calls": gate.ANONYMOUS_CALLS.most,
            "body": gate.LARGEST_BODY_MB,
            "anonymous_body": gate.LARGEST_ANONYMOUS_BODY_MB,
            "page_size": LARGEST_PAGE,
            "sources": MOST_SOURCES,
            "nesting": DEEPEST_NESTING,
        },
    }
    return render(request, "api/docs.html", context)


def _operation(method: str, path: str, operation: Schema) -> dict[str, Any]:
    status = min(operation["responses"])
    content = operation["responses"][status].get("content", {})
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    content_type = next(iter(content), "")
    answer = _kind(content[content_type]["schema"]) if content_type == "application/json" else Kind(content_type)
    return {
        "id": operation["operationId"],
        "method": method.upper(),
        "path": path.removeprefix("/api/v1"),
        "tags": operation["tags"],
        "summary": operation["summary"],
        "description": operation.get("description", ""),
        "scope": operation.get("x-scope", ""),
        "parameters": [
            _member(found["name"], found["schema"], found["required"])
            for found in operation["parameters"]
            if found["in"] == "query"
        ],
        "body": _kind(body["schema"]) if body else None,
        "example": json.dumps(body["example"], indent=2) if "example" in body else "",
        "status": status,
        "answer": answer,
    }


def _members(shape: Schema) -> list[Member]:
    return [
        _member(name, part, name in shape.get("required", ())) for name, part in shape.get("properties", {}).items()
    ]


def _member(name: str, schema: Schema, required: bool) -> Member:
    return Member(name, _kind(schema), required, json.dumps(schema["default"]) if schema.get("default") else "")


def _kind(schema: Schema) -> Kind:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return Kind(name, name)
    if choices := [_kind(part) for part in [*schema.get("anyOf", ()), *schema.get("allOf", ())]]:
        return Kind(" | ".join(choice.words for choice in choices), choices[0].shape)
    if schema.get("type") == "array":
        item = _kind(schema["items"])
        return Kind(f"[{item.words}]", item.shape)
    if isinstance(schema.get("additionalProperties"), dict):
        return Kind(f"{{string: {_kind(schema['additionalProperties']).words}}}")
    return Kind(" | ".join(map(json.dumps, schema.get("enum", ()))) or schema.get("format") or schema.get("type", ""))
