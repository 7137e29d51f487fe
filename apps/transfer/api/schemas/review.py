from datetime import datetime
from uuid import UUID

from pydantic import BaseModel

from apps.declarations.models import Stage
from apps.transfer.api.schemas.common import Amount, Opinion
from apps.transfer.api.schemas.filings import Version


class Flag(BaseModel):
    kind: str
    reason: str


class Case(BaseModel):
    declaration_id: UUID
    establishment_id: UUID
    establishment_name: str
    npri_id: str
    sector: str
    regime: str
    report_year: int
    stage: Stage
    received_at: datetime
    assignee_name: str | None
    risk: int
    opinion: Opinion | None
    flags: list[Flag]
    version_in_force: Version | None


class RegisterYear(BaseModel):
    report_year: int
    published_at: datetime


class RegisterGroup(BaseModel):
    key: str
    label: str
    establishments: int
    total_co2e: int


class RegisterTotals(RegisterYear):
    establishments: int
    imported: int
    determined: int
    total_co2e: int
    by_sector: list[RegisterGroup]
    by_region: list[RegisterGroup]


class RegisterEntry(BaseModel):
    establishment_id: UUID
    report_year: int
    name: str
    operator_name: str
    city: str
    region: str
    sector: str
    imported: bool
    total_co2e: int | None
    gases: dict[str, Amount]
    co2e_only: dict[str, Amount]
    biomass_co2: Amount | None
    determined: bool
    under_correction: bool
    opinion: Opinion | None
    edition: str
    warming_potentials: dict[str, Amount]
