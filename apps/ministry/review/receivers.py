"""What other apps do that changes a case, its checks or a standing."""

from datetime import datetime
from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from apps.declarations.models import Declaration, ImportedYear, SealedCopy
from apps.declarations.workflow import version_in_force_changed
from apps.facilities.models import Establishment
from apps.ministry.review.desk.cases import follow_names, follow_version
from apps.ministry.review.models import Case, Decision
from apps.ministry.review.staleness import checks_changed, standings_changed
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Organization
from apps.verification.models import Transmission


@receiver(version_in_force_changed)
def version_changed(declaration: Declaration, now: datetime, **_: Any) -> None:
    follow_version(declaration, now)
    if declaration.regime == GREENHOUSE_GASES:
        _year_changed(declaration)


@receiver(post_save, sender=Decision)
def decided(instance: Decision, **_: Any) -> None:
    if instance.version.declaration.regime == GREENHOUSE_GASES:
        standings_changed([instance.version.declaration.establishment_id])


@receiver(post_save, sender=Transmission)
def report_transmitted(instance: Transmission, **_: Any) -> None:
    _year_changed(instance.report.version.declaration)


@receiver(post_save, sender=SealedCopy)
def version_sealed(instance: SealedCopy, **_: Any) -> None:
    if instance.differences:
        checks_changed(Case.objects.filter(declaration__in_force=instance.pk))


@receiver([post_save, post_delete], sender=ImportedYear)
def imported_year_changed(instance: ImportedYear, **_: Any) -> None:
    _year_changed(instance)


@receiver(post_save, sender=Establishment)
def establishment_changed(instance: Establishment, **_: Any) -> None:
    standings_changed([instance.pk])
    follow_names(instance)


@receiver(post_save, sender=Organization)
def organization_changed(instance: Organization, **_: Any) -> None:
    establishments = list(Establishment.objects.filter(operator=instance.pk).select_related("operator__organization"))
    standings_changed([establishment.pk for establishment in establishments])
    for establishment in establishments:
        follow_names(establishment)


def _year_changed(changed: Declaration | ImportedYear) -> None:
    standings_changed([changed.establishment_id])
    years = [changed.year, changed.year + 1]
    checks_changed(Case.objects.filter(declaration__establishment=changed.establishment_id, year__in=years))
