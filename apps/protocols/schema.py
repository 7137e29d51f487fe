"""JSON Schemas of a method's inputs and of the declaration file, derived from the declared fields.

A schema holds what is true whatever the other answers are. The calculation's findings judge the rest.
"""

from decimal import Decimal
from typing import Any

import msgspec

from apps.common.tabular.tables.reference import FileReference
from apps.common.text import TextError
from apps.protocols.declaration import FORMAT_VERSION, MOST_SOURCES, DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import LONGEST_TEXT, Choice, Day, Field, Flag, Moment, Month, Number, resolve
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.registry import Method, methods_in
from apps.protocols.engine.scope import Scope
from apps.protocols.regimes import calculator_for

Schema = dict[str, Any]

DIALECT = "https://json-schema.org/draft/2020-12/schema"
_DAY = r"^\d{4}-\d\d-\d\d"
_NULL = {"type": "null", "enum": None}
_FILE: Schema = msgspec.json.schema(FileReference)["$defs"]["FileReference"]


class _DependsOnAnswersError(Exception):
    pass


class _NoAnswers(dict[str, Any]):
    def __contains__(self, name: object) -> bool:
        raise _DependsOnAnswersError

    def __missing__(self, name: str) -> Any:
        raise _DependsOnAnswersError

    def get(self, name: str, default: Any = None, /) -> Any:
        raise _DependsOnAnswersError


def fixed(setting: Any, edition: Edition, year: int) -> Any:
    """A field's unit, options or default, or None where that depends on other answers."""
    try:
        return resolve(setting, Scope(edition, year, _NoAnswers()))
    except (_DependsOnAnswersError, TextError):
        return None


def is_always_required(field: Field[Any]) -> bool:
    if isinstance(field, Group):
        return field.when is None and any(map(is_always_required, field.members.fields().values()))
    return field.required is True and field.when is None and field.default is None


def method_schema(method: Method, edition: Edition, language: str = "en") -> Schema:
    return {"$schema": DIALECT} | _Writer(edition, language).method(method)


def declaration_schema(edition: Edition, language: str = "en") -> Schema:
    """The file of the edition's regime, in which each source's `inputs` follow its `method`."""
    writer = _Writer(edition, language)
    methods = methods_in(edition)
    definitions = msgspec.json.schema(DeclarationFile)["$defs"]
    whole, sections = definitions.pop("DeclarationFile"), writer.entry(calculator_for(edition.regime).sections)
    del whole["properties"]["sections"]
    whole["properties"] |= {"format_version": {"const": FORMAT_VERSION}, **sections["properties"]}
    whole["properties"]["regime"] = {"const": edition.regime}
    whole["properties"]["sources"]["maxItems"] = MOST_SOURCES
    whole["required"] += sections["required"]
    definitions["Source"]["properties"]["method"] = {"enum": [method.key for method in methods]}
    definitions["Source"]["allOf"] = [
        {
            "if": {"properties": {"method": {"const": method.key}}, "required": ["method"]},
            "then": {"properties": {"inputs": {"$ref": f"#/$defs/{method.key}"}}},
        }
        for method in methods
    ]
    definitions |= {method.key: writer.method(method) for method in methods}
    return {"$schema": DIALECT, **whole, "additionalProperties": False, "$defs": definitions}


class _Writer:
    def __init__(self, edition: Edition, language: str) -> None:
        self.edition, self.language = edition, language
        self.years = [*range(edition.first_year, (edition.last_year or edition.first_year) + 1)]
        self.years += edition.electable_years

    def method(self, method: Method) -> Schema:
        title, summary = method.title.in_language(self.language), method.summary.in_language(self.language)
        return {"title": title, "description": summary} | self.entry(method.inputs)

    def entry(self, kind: type[Inputs]) -> Schema:
        return {
            "type": "object",
            "properties": {name: self.field(field) for name, field in kind.fields().items()},
            "required": [name for name, field in kind.fields().items() if is_always_required(field)],
            "additionalProperties": False,
        }

    def field(self, field: Field[Any]) -> Schema:
        """Null is a missing value, which a method may be able to replace."""
        schema = {"title": field.label.in_language(self.language)} | self.value(field)
        if help_text := fixed(field.help, self.edition, self.years[0]):
            schema["description"] = help_text.in_language(self.language)
        return schema | {name: [*schema[name], null] for name, null in _NULL.items() if name in schema}

    def value(self, field: Field[Any]) -> Schema:
        if isinstance(field, Table):
            return self.table(field)
        if isinstance(field, Group):
            return self.entry(field.members) | {"type": ["object"]}
        if isinstance(field, Number):
            return self.number(field)
        if isinstance(field, Choice):
            offered = [fixed(field.options_in, self.edition, year) for year in self.years]
            keys = list(dict.fromkeys(key for options in offered for key in options or ()))
            numbers = [int(key) for key in keys if key.isdecimal()]
            return {"type": ["string", "integer"]} | ({} if None in offered else {"enum": [*keys, *numbers]})
        if isinstance(field, Flag):
            return {"type": ["boolean"]}
        if isinstance(field, Month):
            return {"type": ["integer", "string"], "minimum": 1, "maximum": 12}
        if isinstance(field, Day | Moment):
            return {"type": ["string"], "pattern": _DAY}
        return {"type": ["string", "number"], "maxLength": LONGEST_TEXT}

    def number(self, field: Number) -> Schema:
        """A string keeps every digit, and may carry its own unit. Limits can be checked only on a JSON number."""
        limits = {"minimum": field.minimum, "maximum": fixed(field.maximum, self.edition, self.years[0])}
        schema: Schema = {"type": ["string", "integer" if field.whole else "number"], "pattern": r"^\s*[+−-]?[.,]?\d"}
        schema |= {name: _json_number(limit) for name, limit in limits.items() if limit is not None}
        if field.positive:
            schema["exclusiveMinimum"] = 0
        if unit := fixed(field.unit, self.edition, self.years[0]):
            schema["x-unit"] = unit
        return schema

    def table(self, table: Table[Any]) -> Schema:
        """A blank row is skipped, and an idle one needs only its date."""
        row = self.entry(table.row)
        required = [name for name in row.pop("required") if not table.idle_if_zero or name == table.dated_by]
        row |= {"if": {"minProperties": 1}, "then": {"required": required}}
        file = {name: _FILE[name] for name in ("properties", "required", "additionalProperties")}
        return file | {"type": ["array", "object"], "items": row, "minItems": int(is_always_required(table))}


def _json_number(limit: Decimal) -> int | float:
    return int(limit) if limit == int(limit) else float(limit)
