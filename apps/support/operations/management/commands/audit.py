from argparse import ArgumentParser
from collections.abc import Iterable
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from apps.declarations.models import FrozenDocument, Version
from apps.ministry.review.models import StaleStanding
from apps.support.operations.audit.figures import check_figures, check_lines
from apps.support.operations.audit.findings import Finding
from apps.support.operations.audit.hashes import check_document, check_file
from apps.support.operations.audit.reports import check_report
from apps.support.operations.audit.seals import check_sealed, list_unsealed
from apps.support.operations.audit.standings import check_standings, check_totals
from apps.support.operations.audit.trail import check_trail
from apps.support.operations.audit.triggers import check_triggers
from apps.support.operations.audit.versions import check_version
from apps.support.operations.sealed_kinds import SEALED_KINDS
from apps.support.operations.trail.links import Head
from apps.support.storage.models import StoredFile
from apps.support.storage.purge_lock import purge_held_off
from apps.verification.models import Report


class Command(BaseCommand):
    help = "Recheck every hash, copy, seal and audit entry, and recompute every version. Exits 1 on a fault."

    def add_arguments(self, parser: ArgumentParser) -> None:
        words = "a head of the audit trail, from an earlier audit or the log, that the trail must still hold"
        parser.add_argument("--head", type=Head.parse, action="append", default=[], help=words)

    @translation.override("en")
    def handle(self, *args: Any, **options: Any) -> None:
        self.faults = self.notes = 0
        versions = Version.objects.select_related("declaration", "submission", "corrects").order_by("frozen_at")
        self._check("Tables with triggers", check_triggers())
        trail = check_trail(options["head"])
        self._show(trail.findings)
        self.stdout.write(f"Audit entries checked: {trail.entries}. Redacted: {trail.redacted}. Head: {trail.head}")
        with purge_held_off():
            self._check("Stored files", map(check_file, StoredFile.objects.iterator()))
        self._check("Frozen documents", map(check_document, FrozenDocument.objects.iterator(chunk_size=20)))
        self._check("Versions", map(check_version, versions.iterator()))
        self._check("Verification reports", map(check_report, Report.objects.select_related("version").iterator()))
        self._check("Establishments' standings", check_standings())
        self._check("Years' totals", check_totals())
        self._check("Versions' inventory lines", check_lines())
        self._check("Years' figures", check_figures())
        if StaleStanding.objects.exists():
            self.stdout.write("Standings that are waiting for the worker were not checked.")
        for kind in SEALED_KINDS:
            self._check(f"Seals of {kind.name}s", check_sealed(kind))
            self._show(list_unsealed(kind))
        totals = f"Faults: {self.faults}. Notes: {self.notes}."
        if self.faults:
            raise CommandError(totals)
        self.stdout.write(totals)

    def _check(self, title: str, records: Iterable[Iterable[Finding]]) -> None:
        count = 0
        for findings in records:
            self._show(findings)
            count += 1
        self.stdout.write(f"{title} checked: {count}")

    def _show(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.faults += finding.is_fault
            self.notes += not finding.is_fault
            self.stdout.write(str(finding))
