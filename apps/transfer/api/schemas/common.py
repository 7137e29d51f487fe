from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

from apps.common.numbers import plain
from apps.verification.models import Conclusion

Amount = Annotated[
    Decimal, PlainSerializer(plain, return_type=str), WithJsonSchema({"type": "string", "format": "decimal"})
]
Key = Annotated[str, Field(pattern=r"^[A-Za-z0-9_.-]+$", max_length=80)]
Year = Annotated[int, Field(ge=1900, le=2200)]
JsonObject = dict[str, Any]
Opinion = Annotated[str, WithJsonSchema({"type": "string", "enum": Conclusion.values})]


class Body(BaseModel):
    """A misspelt key is refused, never ignored."""

    model_config = ConfigDict(extra="forbid")

    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.model_fields_set}


def _without_defaults(schema: JsonObject) -> None:
    for member in schema["properties"].values():
        member.pop("default", None)


class Change(Body):
    """Part of a PATCH. It publishes no default, since a generated client would send it over what is stored."""

    model_config = ConfigDict(json_schema_extra=_without_defaults)


class Problem(BaseModel):
    place: str
    message: str


class Error(BaseModel):
    code: str
    message: str
    problems: list[Problem]


class Finding(BaseModel):
    code: str
    severity: Literal["error", "breach", "warning"]
    message: str
    citation: str
    source: str | None
    source_id: str | None
    field: str | None
    row: int | None
    column: str | None
    justification: str


class SourceResult(BaseModel):
    model_config = ConfigDict(extra="allow")

    id: str
    name: str
    method: str
    calculated: bool
    gases: dict[str, Amount]
    biomass_co2: Amount
    memo_co2: Amount
    co2e: Amount
    findings: list[Finding]
    trace: list[JsonObject]


class Result(BaseModel):
    model_config = ConfigDict(extra="allow")

    regime: str
    report_year: int
    edition: str
    can_submit: bool
    sources: list[SourceResult]
    findings: list[Finding]
    trace: list[JsonObject]
