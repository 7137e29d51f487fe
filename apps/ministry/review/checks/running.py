"""The worker's part: running the checks of each case that was marked stale."""

import logging
from collections.abc import Iterator
from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import figures_of, greenhouse_result
from apps.declarations.models import Declaration, ImportedYear, SealedCopy, Version
from apps.ministry.review.checks import figures
from apps.ministry.review.checks.flags import WEIGHTS, Flag, Kind, listed
from apps.ministry.review.checks.intensity import against_peers, intensity_of, is_far
from apps.ministry.review.checks.standing import of_correction, of_verification
from apps.ministry.review.checks.years import YearBefore, against_last_year
from apps.ministry.review.models import Case, Recalculation, StaleChecks
from apps.protocols.declaration import PastYear
from apps.standing.derive import standing_of

logger = logging.getLogger(__name__)

# Leaves the worker free for sealing; the sweep takes the rest.
MOST_AT_ONCE = 100
RECOMPUTED = Text(
    "Recomputed from the frozen data, these come out differently: {names}.",
    "Recalculés à partir des données figées, ces résultats diffèrent : {names}.",
)


def check_stale_cases() -> int:
    """Gives the number checked."""
    tried: set[UUID] = set()
    done = 0
    # At random, so that a few that keep failing cannot hold back the rest.
    waiting = StaleChecks.objects.order_by("?").values_list("case", flat=True)
    while len(tried) < MOST_AT_ONCE and (ids := set(waiting.exclude(case__in=tried)[: MOST_AT_ONCE - len(tried)])):
        tried |= ids
        for case_id in ids:
            try:
                done += _check(case_id)
            except Exception:
                logger.exception("The checks of declaration %s failed", case_id)
    return done


@transaction.atomic
def _check(case_id: UUID) -> bool:
    case = Case.objects.select_for_update(no_key=True).get(pk=case_id)
    # Marks are read before the data: a change that commits later leaves a mark for the next run.
    marks = list(StaleChecks.objects.filter(case=case).values_list("pk", flat=True))
    if not marks:
        return False
    was, version = (case.peer_group, case.intensity), case.declaration.in_force
    case.peer_group, case.intensity = "", None
    flags = sorted(_flags(case, version), key=lambda flag: -WEIGHTS[flag.kind]) if version else []
    kinds = list(dict.fromkeys(flag.kind for flag in flags))
    case.flags = [{"kind": flag.kind.value, "reason": to_document(flag.reason)} for flag in flags]
    case.flag_kinds = [kind.value for kind in kinds]
    case.risk, case.checked = sum(WEIGHTS[kind] for kind in kinds), True
    case.save(update_fields=["flags", "flag_kinds", "risk", "checked", "peer_group", "intensity"])
    StaleChecks.objects.filter(pk__in=marks).delete()
    if was != (case.peer_group, case.intensity):
        for group in {was[0], case.peer_group} - {""}:
            _mark_peers(case, group)
    return True


def _flags(case: Case, version: Version) -> Iterator[Flag]:
    """It also gives the case its intensity."""
    declaration, content, result = case.declaration, content_of_version(version), greenhouse_result(version)
    standing = standing_of(declaration.establishment, declaration.year, timezone.localdate())
    yield from of_verification(standing)
    yield from of_correction(standing)
    if (sealed := SealedCopy.objects.filter(pk=version.pk).first()) and sealed.differences:
        names = listed([difference.figure for difference in sealed.recomputed_otherwise])
        yield Flag(Kind.RECOMPUTATION, RECOMPUTED.format(names=names))
    if later := Recalculation.objects.filter(version=version, outcome__isnull=False).first():
        names = listed([difference.figure for difference in later.recomputation.differences])
        yield Flag(Kind.RECOMPUTATION, Text.join([RECOMPUTED.format(names=names), *later.recomputation.reasons], " "))
    if before := _year_before(declaration):
        yield from against_last_year(content, result, before)
    yield from figures.near_thresholds(result, content.edition)
    yield from figures.substituted_data(result)
    yield from figures.breaches(result)
    if (sector := content.file.identity["establishment"]["sector"]) and (own := intensity_of(result)):
        case.peer_group, case.intensity = f"{sector} {own.measure}", own.value
        peers = Case.objects.filter(year=case.year, peer_group=case.peer_group).exclude(pk=case.pk)
        yield from against_peers(
            own, [value for value in peers.values_list("intensity", flat=True) if value is not None]
        )


def _year_before(declaration: Declaration) -> YearBefore | None:
    year = declaration.year - 1
    key = {"establishment": declaration.establishment_id, "year": year}
    declared = Declaration.objects.filter(**key, regime=declaration.regime).first()
    if declared and declared.in_force:
        result = greenhouse_result(declared.in_force)
        return YearBefore(figures_of(result), result.gases, result.sources)
    if imported := ImportedYear.objects.filter(**key).first():
        gases = {gas: Decimal(amount) for gas, amount in (imported.gases | imported.co2e_only).items()}
        past = PastYear(
            report_year=year,
            total_co2e=imported.total_co2e,
            verification_co2e=imported.verification_co2e,
            provisional=True,
        )
        return YearBefore(past, gases, [])
    return None


def _mark_peers(case: Case, group: str) -> None:
    """The median moved: those flagged, and those that would be now, are checked again."""
    members = Case.objects.filter(year=case.year, peer_group=group).order_by("intensity")
    found = members.values_list("pk", "intensity", "flag_kinds")
    rows = [(pk, intensity, kinds) for pk, intensity, kinds in found if intensity is not None]
    values = [intensity for _, intensity, _ in rows]
    StaleChecks.objects.bulk_create(
        StaleChecks(case_id=pk)
        for index, (pk, _, kinds) in enumerate(rows)
        if pk != case.pk and (Kind.INTENSITY in kinds or is_far(values[index], values[:index] + values[index + 1 :]))
    )
