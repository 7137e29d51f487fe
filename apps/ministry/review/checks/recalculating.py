"""After an upgrade, the worker calculates each filing in force again, once. The signed figures stand."""

import logging
from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet

from apps.common.canonical import to_document
from apps.common.version import __version__
from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, Version
from apps.declarations.recalculation import recalculate
from apps.ministry.review.models import Case, Recalculation, StaleChecks
from apps.protocols.engine.registry import GREENHOUSE_GASES

logger = logging.getLogger(__name__)

# Leaves the worker free for sealing; the next sweep takes more.
MOST_AT_ONCE = 50


def in_force(regimes: Iterable[str] | None = None) -> QuerySet[Version]:
    declarations = Declaration.objects.all() if regimes is None else Declaration.objects.filter(regime__in=regimes)
    return Version.objects.filter(pk__in=declarations.values("in_force"))


def not_yet_recalculated(versions: QuerySet[Version]) -> QuerySet[Version]:
    return versions.exclude(recalculation__release=__version__)


def recalculate_some() -> None:
    # At random, so that a few that keep failing cannot hold back the rest.
    for version in not_yet_recalculated(in_force()).order_by("?")[:MOST_AT_ONCE]:
        try:
            _record(version)
        except Exception:
            logger.exception("Version %s could not be calculated again", version.pk)


def _record(version: Version) -> None:
    # What this release signed, it recomputes as it seals.
    found = recalculate(version) if content_of_version(version).engine_version != __version__ else None
    outcome = to_document(found) if found and found.differences else None
    with transaction.atomic():
        earlier = Recalculation.objects.filter(version=version, outcome__isnull=False).exists()
        Recalculation.objects.update_or_create(version=version, defaults={"release": __version__, "outcome": outcome})
        cases = Case.objects.filter(pk=version.declaration_id, regime=GREENHOUSE_GASES)
        StaleChecks.objects.bulk_create(StaleChecks(case=case) for case in (cases if outcome or earlier else ()))
