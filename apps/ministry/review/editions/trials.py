"""What an edition would do to each of last year's declarations."""

import logging
from datetime import datetime
from decimal import Decimal

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.content import content_of_version, opener
from apps.declarations.models import Declaration, Version
from apps.ministry.editions.models import StoredEdition
from apps.ministry.review.editions.models import Effect, Trial
from apps.protocols.calculate import calculate
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Cell, Result
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.recomputation import Difference

logger = logging.getLogger(__name__)

MOST_FINDINGS = 5
WITH_UNIT = Text("{label} ({unit})", "{label} ({unit})")


def trial_of(stored: StoredEdition, now: datetime) -> Trial:
    """An edition for earlier years is tried on the last of them."""
    last_year = timezone.localdate(now).year - 1
    year = min(last_year, stored.last_year or last_year)
    return Trial.objects.get_or_create(sha256=stored.sha256, year=year, defaults={"edition": stored})[0]


def versions_in(trial: Trial) -> QuerySet[Version]:
    """The year's versions in force, and the year before's for whoever has not filed yet."""
    filed = Declaration.objects.filter(regime=trial.edition.regime, in_force__isnull=False)
    since = filed.filter(establishment=OuterRef("establishment"), subject=OuterRef("subject"), year=trial.year)
    chosen = filed.filter(Q(year=trial.year) | (Q(year=trial.year - 1) & ~Exists(since)))
    return Version.objects.filter(pk__in=chosen.values("in_force"))


def effects_in(trial: Trial) -> QuerySet[Effect]:
    return trial.effects.filter(version__in=versions_in(trial))


def untried_in(trial: Trial) -> QuerySet[Version]:
    return versions_in(trial).exclude(pk__in=trial.effects.values("version"))


def trial_obstacles(stored: StoredEdition, now: datetime) -> list[str]:
    trial = trial_of(stored, now)
    if effects_in(trial).filter(failed=True).exists():
        return [_("The calculation of a declaration fails under this edition, so it cannot be published.")]
    if untried_in(trial).exists():
        return [_("It can be approved once you are shown its effect on every declaration, including any just filed.")]
    return []


def effect_on(version: Version, trial: Trial) -> Effect:
    effect = Effect(trial=trial, version=version)
    try:
        figures, findings = _compare(version, trial.edition.edition)
    except Exception:
        # Finding this out before publication is the point of a trial.
        logger.exception("Edition %s failed on version %s", trial.edition_id, version.pk)
        effect.failed = True
    else:
        effect.figures, effect.findings = to_document(figures), to_document(findings[:MOST_FINDINGS])
        effect.changes = bool(figures or findings)
    return effect


def _compare(version: Version, edition: Edition) -> tuple[list[Difference], list[Text]]:
    content = content_of_version(version)
    edition = replace(edition, first_year=min(edition.first_year, content.file.report_year))
    result = calculate(content.file, edition, open_file=opener(document.sha256 for _, document in content.documents))
    signed, tried = _figures(content.result), _figures(result)
    figures = [
        Difference(label, signed.get(label), tried.get(label))
        for label in signed | tried
        if signed.get(label) != tried.get(label)
    ]
    findings = [
        Text.join(filter(None, [found.source, found.message]), " · ") for found in result.findings if found.blocks
    ]
    return figures, findings


def _figures(result: Result) -> dict[Text, Cell]:
    figures = {}
    for item in result.figures():
        label = WITH_UNIT.format(label=item.label, unit=unit_text(item.unit)) if item.unit else item.label
        figures[label] = without_residue(item.value) if isinstance(item.value, Decimal) else item.value
    return figures
