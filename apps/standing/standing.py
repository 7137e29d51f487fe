"""Where an establishment stands for a year's greenhouse gases. `derive` works it out from the whole record."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.declarations.models import Declaration, Determination, Excuse, Stage, Status, Version
from apps.declarations.obligations import Obligation
from apps.facilities.models import Establishment, Operator
from apps.standing.steps import ACTORS, Step, verification_step
from apps.verification.records import Engagement
from apps.verification.status import VerificationStatus


class Origin(models.TextChoices):
    DECLARED = "declared", _("Accepted declaration")
    IMPORTED = "imported", _("Imported total")
    DETERMINED = "determined", _("Determined by the Minister")


@dataclass(frozen=True)
class Figures:
    origin: Origin
    total_co2e: int
    verification_co2e: int
    edition: str
    # Tonnes by gas, and CO₂ equivalent by family, as decimal strings. A determination has neither.
    gases: dict[str, str] = field(default_factory=dict)
    co2e_only: dict[str, str] = field(default_factory=dict)
    biomass_co2: Decimal = Decimal(0)
    version: Version | None = None
    # The conclusion of the verification report that covers that version.
    opinion: str = ""


@dataclass(frozen=True, kw_only=True)
class Standing:
    establishment: Establishment
    year: int
    # Who files for the year.
    operator: Operator | None
    owed: Obligation
    excuse: Excuse | None
    determination: Determination | None

    # The determination, or else the version in force, or else the imported totals.
    figures: Figures | None
    # What the register shows once the year is published. Only the ministry changes it: the determination, or else
    # the last accepted version, or else the imported totals.
    published: Figures | None
    # Has imported totals, and no version in force.
    imported: bool

    # Unless a version is in force, there is no `declaration`, and these have their defaults.
    declaration: Declaration | None = None
    in_force: Version | None = None
    accepted: Version | None = None
    # The first filing that still stands. A correction has no deadline, so this says whether the year was late.
    initial: Version | None = None
    status: Status = Status.DRAFT
    verification: VerificationStatus | None = None
    # The years whose duty to report, or to be verified, ends if the correction in force is accepted.
    reporting_ended: list[int] = field(default_factory=list)
    verification_ended: list[int] = field(default_factory=list)

    # These two can also follow from a voided filing, or from a draft handed to a verifier.
    stage: Stage | None = None
    engagement: Engagement = field(default_factory=Engagement)

    @property
    def missing(self) -> bool:
        return self.owed.report.applies and self.in_force is None and not self.imported

    @property
    def is_after_closure(self) -> bool:
        """The establishment had closed, and no duty outlasted it."""
        closed_on = self.establishment.closed_on
        return closed_on is not None and closed_on.year < self.year and not self.owed.report.applies

    @property
    def filed_late(self) -> bool:
        return self.owed.report.applies and self.initial is not None and self.initial.submission.is_late

    @property
    def under_correction(self) -> bool:
        """The accepted version has been corrected since, or its correction is requested."""
        return self.accepted is not None and self.status != Status.ACCEPTED

    @property
    def opinion(self) -> str:
        return self.verification.opinion if self.verification else ""

    @property
    def must_verify(self) -> bool:
        return self.verification.required if self.verification else self.owed.verify.applies

    @property
    def unverified(self) -> bool:
        return self.verification is not None and self.verification.is_owed

    @property
    def owes_verification(self) -> bool:
        return self.unverified or (self.missing and self.owed.verify.applies)

    @property
    def verification_due_on(self) -> date:
        return (self.verification and self.verification.due_on) or self.owed.verification_due_on

    @property
    def next_step(self) -> Step | None:
        if self.stage in (Stage.ANSWERED, Stage.ASKED, Stage.CORRECTION_REQUESTED):
            return {Stage.ANSWERED: Step.REVIEW, Stage.ASKED: Step.ANSWER}.get(self.stage, Step.CORRECT)
        if self.verification and self.unverified:
            return verification_step(self.verification, self.engagement)
        if self.stage == Stage.TO_REVIEW:
            return Step.REVIEW
        return Step.FILE if self.missing else None

    @property
    def next_actor(self) -> str:
        """Empty when nobody has anything to do."""
        return ACTORS[self.next_step] if self.next_step else ""

    def is_overdue(self, today: date) -> bool:
        return self.missing and self.owed.due_on < today
