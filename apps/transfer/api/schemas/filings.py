from datetime import date, datetime
from typing import Annotated
from uuid import UUID

from pydantic import BaseModel, Field, StrictBool, StringConstraints

from apps.declarations.models import Status
from apps.protocols.engine.fields import LONGEST_TEXT
from apps.transfer.api.schemas.common import Amount, Body, Change, JsonObject, Key, Opinion, SourceResult, Year

Words = Annotated[str, Field(max_length=LONGEST_TEXT)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Revision = Annotated[int, Field(ge=0, le=2**31 - 1)]
Justifications = Annotated[dict[Key, Words], Field(max_length=100)]


class EstablishmentSummary(BaseModel):
    id: UUID
    name: str
    operator_name: str | None
    city: str
    region: str
    sector: str
    npri_id: str


class Installation(BaseModel):
    id: UUID
    name: str
    description: str
    retired_on: date | None


class Establishment(EstablishmentSummary):
    closed_on: date | None
    installations: list[Installation]


class Declaration(BaseModel):
    id: UUID
    establishment_id: UUID
    regime: str
    report_year: int
    subject: str
    period: str
    title: str
    status: Status
    version_in_force_id: UUID | None
    has_draft: bool | None
    opinion: Opinion | None


class NewDeclaration(Body):
    establishment_id: UUID
    report_year: Year
    regime: Key = "greenhouse_gases"
    from_last_year: StrictBool = False


class Figure(BaseModel):
    label: str
    value: str | None
    unit: str


class Draft(BaseModel):
    declaration_id: UUID
    revision: int
    edition: str
    elected_edition: str | None
    corrects_version_id: UUID | None
    sections: JsonObject
    notes: str
    justifications: dict[str, str]
    notice: dict[str, str]
    source_groups: list[list[str]]
    figures: list[Figure]
    blockers: list[str]


class Notice(Change):
    differences: Words = ""
    circumstances: Words = ""
    remedies: Words = ""


class DraftChange(Change):
    revision: Revision
    elected_edition: Key | None = None
    sections: JsonObject = {}
    notes: Words = ""
    justifications: Justifications = {}
    notice: Notice = Notice()
    source_groups: list[list[Name]] = Field(default_factory=list, max_length=2000)


class Document(BaseModel):
    name: str
    sha256: str
    description: str
    original_of: list[str]


class SourceSummary(BaseModel):
    id: UUID
    revision: int
    name: str
    method: str
    installation: UUID | None


class Source(SourceSummary):
    inputs: JsonObject
    monitoring_system: bool
    measured_by: str | None
    notes: str
    justifications: dict[str, str]
    documents: list[Document]
    result: SourceResult


class SourceDetails(Body):
    inputs: JsonObject = {}
    installation: UUID | None = None
    monitoring_system: StrictBool = False
    measured_by: UUID | None = None
    notes: Words = ""
    justifications: Justifications = {}


class NewSource(SourceDetails):
    name: Name
    method: Key


class SourceChange(SourceDetails, Change):
    revision: Revision
    name: Name = Field(default_factory=str)
    method: Key = Field(default_factory=str)


class Submission(BaseModel):
    receipt: str
    received_at: datetime
    signer_name: str
    late: bool
    sealed: bool
    voided: bool


class Version(BaseModel):
    id: UUID
    declaration_id: UUID
    number: int
    sha256: str
    edition: str
    frozen_at: datetime
    corrects_version_id: UUID | None
    in_force: bool
    main_figure: Amount | None
    main_unit: str
    submission: Submission | None
