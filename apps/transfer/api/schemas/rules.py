from pydantic import BaseModel, ConfigDict

from apps.transfer.api.schemas.common import JsonObject


class EditionSummary(BaseModel):
    id: str
    regime: str
    title: str
    reflects: str
    first_year: int
    last_year: int | None
    electable_years: list[int]


class Edition(EditionSummary):
    parameters: JsonObject
    rules: JsonObject
    deadlines: JsonObject
    tables: JsonObject
    fuels: JsonObject
    uses: JsonObject
    equations: JsonObject
    methods: JsonObject
    eligibility: JsonObject


class Method(BaseModel):
    key: str
    regime: str
    protocol: str
    title: str
    summary: str
    citation: str


class FileSource(BaseModel):
    model_config = ConfigDict(extra="allow")

    name: str = ""
    method: str
    inputs: JsonObject = {}


class DeclarationFile(BaseModel):
    model_config = ConfigDict(extra="allow")

    format_version: int = 1
    regime: str = "greenhouse_gases"
    report_year: int
    sources: list[FileSource] = []
