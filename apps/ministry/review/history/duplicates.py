"""Imported establishments that may repeat another, and merging one into the other."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.folding import fold
from apps.common.text import Text
from apps.declarations.services.imported_years import FIGURES, move_imported_years
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.facilities.services.merging import remove_duplicate
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.campaign.upkeep import count_standings
from apps.ministry.review.models import FormerIdentifier, StoredStanding
from apps.ministry.review.reasons import required_reason
from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.background.locks import Lock

MERGED = Text("Duplicate merged into it: {name} ({identifier})", "Doublon fusionné : {name} ({identifier})")
# The product's own limit: what more establishments than this share is a placeholder, or a name like "Plant".
MOST_ALIKE = 5


@dataclass(frozen=True)
class Pair:
    first: Establishment
    second: Establishment

    @property
    def shares_npri_id(self) -> bool:
        return bool(self.first.npri_id) and self.first.npri_id == self.second.npri_id


def possible_duplicates(establishments: Iterable[Establishment]) -> list[Pair]:
    """One NPRI number, or one name where neither number nor municipality differs. One of the two is unclaimed."""
    alike: dict[tuple[str, str], list[Establishment]] = defaultdict(list)
    for establishment in establishments:
        for key in (("number", establishment.npri_id), ("name", fold(establishment.name))):
            if key[1]:
                alike[key].append(establishment)
    pairs = {
        (first.pk, second.pk): Pair(first, second)
        for (shared, _value), group in alike.items()
        if len(group) <= MOST_ALIKE
        for first, second in combinations(group, 2)
        if (can_be_removed(first) or can_be_removed(second)) and (shared == "number" or not _differ(first, second))
    }
    return list(pairs.values())


def described_establishments() -> list[Establishment]:
    """Everyone, with only what tells duplicates apart."""
    return list(Establishment.objects.only("name", "npri_id", "city", "external_id", "operator"))


def can_be_removed(establishment: Establishment) -> bool:
    return establishment.operator_id is None


def conflicting_years(first: Establishment, second: Establishment) -> list[int]:
    """Those for which the two have different imported figures."""
    own, other = (
        {year: figures for year, *figures in each.imported_years.values_list("year", *FIGURES)}
        for each in (first, second)
    )
    return sorted(year for year in own.keys() & other.keys() if own[year] != other[year])


@transaction.atomic
def merge(user: User, duplicate: Establishment, kept: Establishment, reason: str, *, drop_conflicts: bool) -> None:
    """The duplicate's years and identifier pass to the kept one, so that loading the file again adds nothing."""
    require_campaigns(user)
    reason = required_reason(reason)
    Lock.HISTORY.take()
    Lock.STANDINGS.take()
    both = Establishment.objects.select_for_update().order_by("pk").in_bulk([duplicate.pk, kept.pk])
    if len(both) < 2:
        raise RefusedError(_("These two are already one establishment."))
    duplicate, kept = both[duplicate.pk], both[kept.pk]
    if not can_be_removed(duplicate):
        raise RefusedError(_("“%(name)s” has an operator, so it must be the one that is kept.") % {"name": duplicate})
    if (duplicate.market and not kept.market) or duplicate.extended_duty > kept.extended_duty:
        message = _("“%(name)s” has cap-and-trade coverage. Record it on the other establishment first.")
        raise RefusedError(message % {"name": duplicate})
    if kept.closed_on and duplicate.imported_years.filter(year__gt=kept.closed_on.year).exists():
        message = _("“%(name)s” is recorded as closed before the other’s last year. Reopen it first.")
        raise RefusedError(message % {"name": kept})
    if (conflicts := conflicting_years(duplicate, kept)) and not drop_conflicts:
        message = _("Each has its own totals for %(years)s. Confirm that those of the duplicate are to be dropped.")
        raise RefusedError(message % {"years": ", ".join(map(str, conflicts))})
    dropped = duplicate.imported_years.filter(year__in=conflicts).values_list("year", "total_co2e")
    changes = {str(year): (tonnes, None) for year, tonnes in dropped}
    move_imported_years(duplicate, kept)
    FormerIdentifier.objects.filter(establishment=duplicate).update(establishment=kept)
    if duplicate.external_id and kept.external_id:
        FormerIdentifier.objects.create(external_id=duplicate.external_id, establishment=kept)
    years = set(StoredStanding.objects.filter(establishment=duplicate).values_list("year", flat=True))
    remove_duplicate(duplicate, kept)
    words = MERGED.format(name=duplicate.name, identifier=duplicate.external_id or "—")
    organization = kept.operator.organization if kept.operator else None
    audit.record(user, "history.merged", words, kept, organization=organization, changes=changes, reason=reason)
    record_changed([kept.pk])
    # The duplicate's standings went with it, which the worker cannot notice.
    count_standings(years)


def _differ(first: Establishment, second: Establishment) -> bool:
    values = ((first.npri_id, second.npri_id), (fold(first.city), fold(second.city)))
    return any(own and other and own != other for own, other in values)
