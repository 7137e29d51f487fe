"""The mandates and reports in establishments' records. A report is on a content, whichever version holds it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from apps.declarations.filings import Filing
from apps.declarations.models import Version
from apps.declarations.records import Records
from apps.support.database.compiled import compiled_together
from apps.verification.models import Mandate, Report


@dataclass(frozen=True)
class Engagement:
    """A declaration's dealings with verifiers. The ministry may learn that a report is withheld, not what it says."""

    mandate: Mandate | None = None
    # Whether a report is signed on the version that the mandate is on.
    is_reported: bool = False
    # Signed, and for the emitter to transmit, now or with its draft.
    waiting: Report | None = None
    # Never transmitted, and a body's last word on the declaration or on the content in force.
    withheld: list[Report] = field(default_factory=list)
    # Accepted once, and since ended.
    ended: list[Mandate] = field(default_factory=list)


class VerificationRecords(Records):
    @cached_property
    def reports(self) -> dict[UUID, list[Report]]:
        """By declaration id, oldest first."""
        found: dict[UUID, list[Report]] = defaultdict(list)
        for report in self._dealings[0]:
            found[report.mandate.declaration_id].append(report)
        return found

    @cached_property
    def mandates(self) -> dict[UUID, list[Mandate]]:
        """By declaration id."""
        found: dict[UUID, list[Mandate]] = defaultdict(list)
        for mandate in self._dealings[1]:
            found[mandate.declaration_id].append(mandate)
        return found

    @cached_property
    def _dealings(self) -> list[list[Any]]:
        return _reports_and_mandates(list(self.filings_by_declaration))

    def open_mandate(self, filing: Filing) -> Mandate | None:
        return next((each for each in self.mandates[filing.declaration.pk] if each.status in Mandate.OPEN), None)

    def reports_covering(self, filing: Filing, version: Version) -> list[Report]:
        """Those transmitted, ending with the one that counts. One on a voided correction covers no other version."""
        standing = {each.sha256 for each in (version, *filing.lineage)}
        reports = [
            report
            for report in self.reports[filing.declaration.pk]
            if report.is_transmitted and report.version.sha256 in standing
        ]
        return [
            report
            for each in reversed(sufficient_versions(filing.lineage_of(version.pk)))
            for report in reports
            if each.sha256 in hashes_covered(report)
        ]

    def opinion(self, filing: Filing, version: Version | None) -> str:
        reports = self.reports_covering(filing, version) if version else []
        return reports[-1].conclusion if reports else ""

    def engagement(self, filing: Filing) -> Engagement:
        reports, mandate = self.reports[filing.declaration.pk], self.open_mandate(filing)
        in_force = filing.in_force.sha256 if filing.in_force else ""
        handed_over = mandate.version.sha256 if mandate and not mandate.outdated else ""
        by_content = {report.version.sha256: report for report in reports}
        candidates = (by_content.get(digest) for digest in (in_force, handed_over))
        last_words = {
            *{report.mandate_id: report for report in reports}.values(),
            *{report.mandate_id: report for report in reports if report.version.sha256 == in_force}.values(),
        }
        return Engagement(
            mandate=mandate,
            is_reported=any(each.mandate == mandate and each.version.sha256 == handed_over for each in reports),
            waiting=next((report for report in candidates if report and not report.is_transmitted), None),
            withheld=[report for report in reports if report in last_words and not report.is_transmitted],
            ended=[each for each in self.mandates[filing.declaration.pk] if each.accepted_at and each != mandate],
        )


@compiled_together
def _reports_and_mandates(declaration_ids: list[UUID]) -> list[QuerySet[Any]]:
    related = ("transmission", "version", "initial_version", "mandate__body__organization")
    return [
        Report.objects.filter(mandate__declaration__in=declaration_ids).select_related(*related).order_by("number"),
        Mandate.objects.filter(declaration__in=declaration_ids).select_related("body__organization", "version"),
    ]


def needs_own_report(version: Version) -> bool:
    """A correction that section 6.7 wants verified."""
    return bool(version.summary.get("correction", {}).get("must_verify"))


def sufficient_versions(lineage: list[Version]) -> list[Version]:
    """Those on which a report verifies the first: a small correction does not undo an earlier verification."""
    return lineage[:1] if needs_own_report(lineage[0]) else lineage


def hashes_covered(report: Report) -> list[str]:
    return [version.sha256 for version in (report.version, report.initial_version) if version]
