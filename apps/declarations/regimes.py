"""What a regime supplies, so that one set of pages, signing, sealing and corrections serves them all."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from apps.common.registry import Registry
from apps.common.text import Text
from apps.declarations.models.declarations import TITLES, Declaration, Event
from apps.declarations.models.versions import Version
from apps.facilities.identity import identity_of
from apps.facilities.models import Establishment
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.engine.results import Result
from apps.protocols.regimes import Calculator
from apps.support.accounts.models import Organization, Role

_regimes: Registry["Regime"] = Registry("regime")


@dataclass(frozen=True)
class SectionPage:
    """A task that holds some of the calculator's sections. `route` is its name in `declarations`.

    After a save, the page stays open while one of the tables in `follow_ups` is empty and has a finding.
    """

    route: str
    title: Text
    form: type[Inputs]
    follow_ups: tuple[str, ...] = ()
    # Shows what `result` makes of it, under the form.
    template: str = ""


class Regime:
    """Subclass it in an app's `regime` module, under `@register_regime`."""

    calculator: Calculator
    name: Text
    # With `{year}`.
    title: Text
    legal_basis: Text
    attestation: Text
    receipt_prefix: str
    reviewers: Organization.Kind = Organization.Kind.MINISTRY
    reviewer_roles: tuple[Role, ...] = (Role.ANALYST, Role.ADMINISTRATOR)
    # They show `content` on pages and in the PDF, under headings h3: what a manager signs on, then every figure.
    summary_template: str
    figures_template: str
    pdf_template = "declarations/pdf.html"
    # The task that holds the calculator's `sections`; None if the filer enters none.
    sections_title: Text | None = None

    @property
    def key(self) -> str:
        return self.calculator.regime

    def typed_sections(self) -> list[str]:
        """The sections that a draft holds, as against those that `complete` adds."""
        return list(self.sections_form().fields())

    def sections_form(self) -> type[Inputs]:
        return self.calculator.sections

    def section_pages(self, edition: Edition, year: int) -> list[SectionPage]:
        return [SectionPage("sections", self.sections_title, self.sections_form())] if self.sections_title else []

    def attestation_of(self, result: Result) -> Text:
        return self.attestation

    def title_of(self, declaration: Declaration) -> Text:
        title = self.title.format(year=declaration.year)
        return Text.join([title, declaration.subject_name]) if declaration.subject_name else title

    def years_open(self, establishment: Establishment, today: date) -> list[int]:
        """The years that the establishment's page offers to start; none, if the regime has its own page for that."""
        first = self.calculator.editions.all()[0].first_year
        return list(range(self.last_year_open(establishment, today), first - 1, -1))

    def last_year_open(self, establishment: Establishment, today: date) -> int:
        return min(today.year, establishment.closed_on.year) if establishment.closed_on else today.year

    def check_open(self, year: int) -> None:
        """Raise `RefusedError` if no first draft may be started for the year."""

    def complete(self, file: DeclarationFile, declaration: Declaration) -> None:
        """Add to the file what the filer does not type in the draft."""
        file.identity = identity_of(declaration.establishment, declaration.year)

    def due_on(self, declaration: Declaration, edition: Edition) -> date:
        return edition.deadlines["declaration"].for_report_year(declaration.year)

    def is_over(self, declaration: Declaration, today: date | None = None) -> bool:
        closed_on = declaration.establishment.closed_on
        today = today or timezone.localdate()
        return declaration.year < today.year or bool(closed_on and closed_on <= today)

    def blockers(self, declaration: Declaration, file: DeclarationFile, result: Result) -> list[Text]:
        """What stands in the way of signing, besides findings and the description of the establishment."""
        return []

    def opinion_on(self, declaration: Declaration) -> str:
        """A verifier's conclusion on the version in force, if the regime has verifiers."""
        return ""

    def version_with_verifier(self, declaration: Declaration) -> Version | None:
        """The one that a verifier holds, or last reported on."""
        return None

    def follow(self, declaration: Declaration, event: Event) -> None:
        """Called in the transaction of each of the declaration's transitions, once it is logged."""

    def summary(self, result: Result, edition: Edition) -> dict[str, Any]:
        """JSON for `Version.summary`."""
        return {}

    def measure_correction(
        self, initial: Result, file: DeclarationFile, corrected: Result, edition: Edition
    ) -> dict[str, Any]:
        """JSON that a correction freezes. Pages show its `why` and `trace`, if it has them."""
        return {}


def register_regime(subclass: type[Regime]) -> type[Regime]:
    regime = subclass()
    _regimes[regime.key] = regime
    TITLES[regime.key] = regime.title_of
    return subclass


def regime_of(key: str) -> Regime:
    return _regimes[key]


def all_regimes() -> list[Regime]:
    """Greenhouse gases first."""
    return sorted(_regimes.values(), key=lambda regime: (regime.key != GREENHOUSE_GASES, regime.key))
