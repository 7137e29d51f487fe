"""The names that programs rely on: the API’s operations and keys, and each method's inputs."""

from apps.declarations.regimes import all_regimes
from apps.protocols.engine import Group, Table
from apps.protocols.engine.registry import all_methods
from apps.transfer.api.v1 import openapi_document


def public_names():
    return {*_operations(), *_methods()}


def _operations():
    document = openapi_document()
    for path, operations in document["paths"].items():
        yield from (f"{verb.upper()} {path} {operation['operationId']}" for verb, operation in operations.items())
    for name, schema in document["components"]["schemas"].items():
        yield from (f"{name}.{key}" for key in schema.get("properties", ()))


def _methods():
    for regime in all_regimes():
        for method in all_methods(regime.key):
            yield from _inputs(method.key, method.inputs)


def _inputs(path, kind):
    for name, field in kind.fields().items():
        yield f"{path} {name}"
        if isinstance(field, Table | Group):
            yield from _inputs(f"{path} {name}", field.row if isinstance(field, Table) else field.members)
