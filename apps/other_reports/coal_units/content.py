"""What a filing says. It holds no time, so the hash that a signatory is shown is the hash that is stored."""

from datetime import date
from typing import Any

import msgspec

from apps.common.canonical import canonical_json, sha256
from apps.common.text import Text
from apps.other_reports.coal_units.models import Filing
from apps.other_reports.coal_units.records import grant_of, register_for
from apps.protocols.coal.filings.case import Case
from apps.protocols.coal.filings.examining import Examination, examine
from apps.protocols.declaration import Document

ATTESTATION = Text(
    "As the authorized official of the responsible person, I attest that this information is true and complete.",
    "À titre d’agent autorisé de la personne responsable, j’atteste que ces renseignements sont véridiques et "
    "complets.",
)


class FilingContent(msgspec.Struct, kw_only=True):
    reference: str
    kind: str
    title: Text
    edition: str
    operator: str
    establishment: str
    unit: str
    registration_number: str
    follows: str
    values: dict[str, Any]
    documents: list[Document]
    examination: Examination
    attestation: Text

    @property
    def text(self) -> bytes:
        return canonical_json(self)

    @property
    def sha256(self) -> str:
        return sha256(self.text)


def content_on(filing: Filing, day: date) -> FilingContent:
    """The filing as if made on `day`, against the register as it stands now."""
    register, unit, attachments = register_for(day.year), filing.unit, list(filing.attachments.all())
    case = Case(register, unit.number, day, grant_of(register, filing.parent))
    return FilingContent(
        reference=filing.reference,
        kind=filing.kind,
        title=filing.definition.title,
        edition=register.edition.id,
        operator=filing.organization.name,
        establishment=unit.establishment.name,
        unit=unit.name,
        registration_number=unit.number,
        follows=filing.parent.reference if filing.parent else "",
        values=filing.values,
        documents=[Document(name=item.name, sha256=item.file_id, description=item.purpose) for item in attachments],
        examination=examine(case, filing.definition, filing.values, {item.purpose for item in attachments}),
        attestation=ATTESTATION,
    )


def signed_content(filing: Filing) -> FilingContent:
    assert filing.document
    return msgspec.json.decode(filing.document.text, type=FilingContent)
