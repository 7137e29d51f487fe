from datetime import date, datetime
from typing import Literal
from uuid import UUID

from pydantic import BaseModel

from apps.declarations.models import Stage, Status
from apps.ministry.review.lists.late import Delay
from apps.ministry.review.lists.lines import Kind
from apps.ministry.review.lists.models import Channel, Subject
from apps.standing.standing import Origin
from apps.standing.steps import Step
from apps.transfer.api.schemas.common import Amount, Opinion
from apps.verification.status import State


class EstablishmentYear(BaseModel):
    establishment_id: UUID
    report_year: int


class NamedYear(EstablishmentYear):
    name: str
    operator_name: str | None
    neq: str | None
    npri_id: str
    sector: str
    region: str


class Duty(BaseModel):
    applies: bool
    reason: str
    provisional: bool


class YearFigure(BaseModel):
    origin: Origin
    total_co2e: int
    verification_co2e: int
    edition: str
    version_id: UUID | None
    version_number: int | None


class Verification(BaseModel):
    state: State
    required: bool
    reason: str
    due_on: date | None
    opinion: Opinion | None
    body_name: str | None
    signed_at: datetime | None
    version_number: int | None


class Determination(BaseModel):
    co2e: int
    determined_on: date
    reasons: str


class Standing(EstablishmentYear):
    duty_to_report: Duty
    must_verify: bool
    due_on: date
    verification_due_on: date
    missing: bool
    filed_late: bool
    excused: bool
    declaration_id: UUID | None
    status: Status
    stage: Stage | None
    version_in_force_id: UUID | None
    accepted_version_id: UUID | None
    under_correction: bool
    verification: Verification | None
    determination: Determination | None
    figures: YearFigure | None
    figures_for_register: YearFigure | None
    next_step: Step | None
    next_actor: Literal["operator", "body", "ministry"] | None


class VerifiedEmissions(NamedYear):
    coverage: Literal["recorded", "presumed"]
    verification_co2e: int | None
    imported_electricity_co2e: int | None
    distributed_fuel_co2e: int | None
    verified_or_determined: bool
    standing: Standing


class InventoryLine(BaseModel):
    kind: Kind
    protocol: str
    fuel: str
    fuel_name: str | None
    quantity: Amount | None
    unit: str
    operation: str
    gas: str
    biomass: bool
    tonnes: Amount | None
    gwp: Amount | None
    potentials: str | None
    co2e: Amount
    apart: str
    in_total: bool
    in_verification: bool | None


class Inventory(NamedYear):
    figures: YearFigure
    total_co2e: Amount
    lines: list[InventoryLine]


class LateNotice(BaseModel):
    channel: Channel
    issued_at: datetime


class LateDocument(BaseModel):
    subject: Subject
    delay: Delay
    due_on: date
    received_on: date | None
    days_late: int
    has_account: bool
    notice: LateNotice | None


class Late(NamedYear):
    documents: list[LateDocument]
    standing: Standing


class FigureGroup(BaseModel):
    key: str
    label: str
    establishments: int
    co2e: Amount


class FigureChange(BaseModel):
    establishment_id: UUID
    name: str
    before: int | None
    after: int | None


class YearFigures(BaseModel):
    report_year: int
    up_to_date: bool
    establishments: int
    total_co2e: int
    groups: dict[str, list[FigureGroup]]
    increases: list[FigureChange]
    decreases: list[FigureChange]
