"""Telling the worker what to derive again. It costs the caller an insert, and never a wait."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from apps.ministry.review import tasks
from apps.ministry.review.models import Case, StaleChecks, StaleStanding
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.background.queue import enqueue


def standings_changed(establishment_ids: Iterable[UUID | None]) -> None:
    """None stands for every establishment."""
    if StaleStanding.objects.bulk_create(StaleStanding(establishment_id=pk) for pk in establishment_ids):
        enqueue(tasks.refresh_standings)


def checks_changed(cases: QuerySet[Case]) -> None:
    ids = cases.filter(regime=GREENHOUSE_GASES).values_list("pk", flat=True)
    if StaleChecks.objects.bulk_create(StaleChecks(case_id=pk) for pk in ids):
        enqueue(tasks.refresh_checks)
