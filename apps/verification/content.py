"""What a verification report says (section 6.9). The review page, the signed report and its PDF all read this."""

from datetime import date
from decimal import Decimal
from uuid import UUID

import msgspec
from msgspec import Struct

from apps.common.canonical import canonical_json, sha256
from apps.common.text import Text
from apps.protocols.engine.results import Item
from apps.verification.models import Conclusion, Report

INDEPENDENCE = Text(
    "I declare that the body and its designated verifier are independent of the emitter, and that the body meets "
    "the requirements of section 6.6 on consulting and on consecutive verifications, including for work done "
    "outside this service.",
    "Je déclare que l’organisme et son vérificateur désigné sont indépendants de l’émetteur, et que l’organisme "
    "satisfait aux exigences de l’article 6.6 sur les services de consultant et les vérifications consécutives, y "
    "compris pour les travaux faits hors de ce service.",
)
ATTESTATION = Text(
    "As the designated verifier, I attest that this report gives a true account of the verification and of its "
    "conclusions.",
    "À titre de vérificateur désigné, j’atteste que ce rapport rend fidèlement compte de la vérification et de ses "
    "conclusions.",
)


class Contact(Struct):
    name: str
    address: str
    phone: str
    email: str


class Accredited(Struct):
    accreditor: str
    contact: str
    number: str
    accredited_on: date
    expires_on: date


class Covered(Struct):
    """A version of the declaration."""

    number: int
    sha256: str
    total_co2e: int
    biomass_co2: Decimal


class Visited(Struct):
    day: date
    visitor: str
    place: str
    notes: str


class InUnit(Struct):
    """A quantity of a reference unit."""

    key: str
    name: Text
    unit: str
    quantity: Decimal


class Found(Struct, kw_only=True, omit_defaults=True):
    """An error or omission. `found_in` and `corrected_in` are version numbers."""

    id: UUID
    source_id: str
    source_name: str
    description: str
    tonnes: Decimal
    # False for a source that is outside the figures that errors are a percentage of.
    counted: bool
    # The line on which it counts, unless that is the first of those measured.
    line: str | None = None
    found_in: int
    corrected_in: int | None
    correction: str
    reference_units: list[InUnit] = []


class BroughtForward(Struct, kw_only=True):
    id: UUID
    year: int
    source_name: str
    description: str
    tonnes: Decimal
    progress: str = ""
    resolved: bool = False


class UnitAssessment(Struct, kw_only=True):
    """Section 6.7 (2), for one reference unit."""

    name: Text
    unit: str
    base: Decimal
    found: Decimal
    remaining: Decimal
    remaining_percent: Decimal | None
    limit_percent: Decimal
    material: bool


class LineAssessment(Struct, kw_only=True):
    """Section 6.7 (1), for the imports or the distribution of an emitter that is also verified on another line."""

    name: Text
    base: int
    found_tonnes: Decimal
    found_percent: Decimal | None
    remaining_tonnes: Decimal
    remaining_percent: Decimal | None
    material: bool


class Assessment(Struct, kw_only=True, omit_defaults=True):
    """The tests of section 6.7, on all the errors found and on those that remain. Any one makes them `material`."""

    base: int
    found_tonnes: Decimal
    found_percent: Decimal | None
    remaining_tonnes: Decimal
    remaining_percent: Decimal | None
    limit_percent: Decimal
    limit_tonnes: Decimal | None
    limit_is_inclusive: bool
    material: bool
    reference_units: list[UnitAssessment] = []
    # Only those on which an error was found. If there are any, `line` names that of the figures above.
    other_lines: list[LineAssessment] = []
    line: Text | None = None


class Participant(Struct):
    contact: Contact
    # Under section 6.10.
    declared_on: date | None


class Team(Struct, kw_only=True):
    """`members` start with the lead. `declared` is what each of them, and the reviewer, declares."""

    representative: Contact
    members: list[Participant]
    reviewer: Participant | None
    declared: list[Text]


class Quantities(Struct, kw_only=True, omit_defaults=True):
    """What section 6.9 (7) and (7.0.1) add to the totals."""

    verified_co2e: int
    operations: list[Item]
    reference_units: list[InUnit]
    # The parts of `verified_co2e`, if it has several.
    lines: list[Item] = []


class Attached(Struct):
    name: str
    sha256: str


class ReportContent(Struct, kw_only=True, omit_defaults=True):
    """It holds no time of review or of signing, so the hash that is approved and shown is the hash that is stored."""

    year: int
    establishment: Contact
    operator: str
    edition: str
    version: Covered
    initial: Covered | None
    initial_findings: str
    body: Contact
    verifier: Contact
    accreditation: Accredited | None
    independence: Text
    independence_declared_by: str
    independence_declared_on: date
    started_on: date | None
    ended_on: date | None
    visits: list[Visited]
    errors: list[Found]
    earlier_errors: list[BroughtForward]
    assessment: Assessment
    corrections: str
    reasonable_assurance: bool
    conclusion: str
    statement: str
    iso_report: Attached | None
    attestation: Text
    # These are None under the editions that do not ask for them. With no reason, no visit was needed.
    team: Team | None = None
    quantities: Quantities | None = None
    visit_reasons: list[Text] | None = None

    @property
    def text(self) -> bytes:
        return canonical_json(self)

    @property
    def sha256(self) -> str:
        return sha256(self.text)

    @property
    def corrected_errors(self) -> list[Found]:
        return [error for error in self.errors if error.corrected_in]

    @property
    def remaining_errors(self) -> list[Found]:
        return [error for error in self.errors if not error.corrected_in]

    @property
    def conclusion_label(self) -> str:
        return str(Conclusion(self.conclusion).label) if self.conclusion else ""


def content_of_report(report: Report) -> ReportContent:
    return msgspec.json.decode(report.document.text, type=ReportContent)
